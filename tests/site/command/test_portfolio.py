"""`fairvalue portfolio`, and `value` on one of an extract's lines. The steady insurer's unpaid claims are known."""

import subprocess
import sys

import pytest
from pytest import approx

from fairvalue_site.demo.simulated import LINES, LOSS_RATIO, unpaid
from tests.valuation.reading.extracts.rewriting import (
    BASIS,
    COUNT,
    DAY,
    FIGURES,
    INCURRED,
    LINE,
    MARCH,
    PAID,
    PREMIUM,
    YEAR,
    changed,
    having,
    increments,
    records,
    renamed,
    without,
    written,
)

STEADY = records(noisy=False)
IN_EUROS = ("--currency", "EUR", "--fx", "GBP=1.15")
EXPECTED_LOSS = ("--method", "bornhuetter_ferguson", "--loss-ratio", LOSS_RATIO)
MOTOR = ("--where", f"{LINE}=Motor liability", "--where", "Basis=Gross")


def truth(net):
    return sum(unpaid(line.name, MARCH, net) * (1.15 if line.currency == "GBP" else 1) for line in LINES)


def with_premiums(share_of_the_open_year):
    """Each origin's premium is repeated at every date."""
    latest = {(row[LINE], row[BASIS], row[YEAR]): row[PREMIUM] for row in having(STEADY, DAY, MARCH)}
    open_year = 4 * share_of_the_open_year
    return changed(
        STEADY, PREMIUM, lambda row: latest[row[LINE], row[BASIS], row[YEAR]] * (open_year if row[YEAR] == 2026 else 1)
    )


@pytest.fixture
def saved(tmp_path):
    def save(rows=STEADY):
        (tmp_path / "extract.csv").write_text(written(rows))
        return tmp_path / "extract.csv"

    return save


@pytest.mark.parametrize("method", [(), ("--on", "incurred"), EXPECTED_LOSS, ("--method", "cape_cod")])
def test_every_method_finds_the_unpaid_claims(answer, saved, method):
    found = answer("portfolio", saved(), *IN_EUROS, *method)
    assert [(line["name"], line["currency"]) for line in found["lines"]] == [
        (each.name, each.currency) for each in LINES
    ]
    for side, net in (("gross", False), ("net", True)):
        expected = [unpaid(line.name, MARCH, net) for line in LINES]
        assert [line[side]["undiscounted"] for line in found["lines"]] == approx(expected)
        assert found["total"][side]["undiscounted"] == approx(truth(net))
    assert found["warnings"] == []


@pytest.mark.parametrize("share", [0.25, 1])
def test_the_size_of_a_premium_says_whether_it_is_the_whole_years(answer, saved, share):
    found = answer("portfolio", saved(with_premiums(share)), *IN_EUROS, *EXPECTED_LOSS)
    assert found["total"]["net"]["undiscounted"] == approx(truth(net=True))


def test_a_premium_that_could_be_either_is_asked_about(command, answer, saved):
    words = ("portfolio", saved(with_premiums(0.5)), *IN_EUROS, *EXPECTED_LOSS)
    status, _, error = command(*words)
    assert status == 2
    assert "Motor liability: Origin 2026" in error and "--premium-kind" in error
    origin = answer(*words, "--premium-kind", "whole-period")["lines"][0]["gross"]["reserve"]["origins"][-1]
    assert origin["premium"] == approx(LINES[0].premium_of(2026) / 8)


def test_underwriting_years_take_a_share_for_each_open_origin(answer, saved):
    words = ("portfolio", saved(renamed(STEADY, {YEAR: "Underwriting year"})), *IN_EUROS)
    assert any("underwriting" in each for each in answer(*words)["warnings"])
    origins = answer(*words, "--earned-share", "2025=80%", "--earned-share", "5%")["lines"][0]["net"]["reserve"][
        "origins"
    ]
    assert [each["earned_share"] for each in origins[-3:]] == [1, 0.8, 0.05]


def test_each_currency_is_discounted_on_its_own_curve(answer, saved, tmp_path):
    (curve := tmp_path / "curve.csv").write_text("term,rate\n1,7%\n30,7%\n")
    for sterling in (("--curve-for", f"GBP={curve}"), ("--rate-for", "gbp=7%")):
        found = answer("portfolio", saved(), *IN_EUROS, "--rate", "2%", *sterling)
        expected = [
            sum(each["amount"] / (1 + rate) ** each["time"] for each in line["gross"]["cash_flows"])
            for line, rate in zip(found["lines"], (0.02, 0.02, 0.07), strict=True)
        ]
        assert [line["gross"]["discounted"] for line in found["lines"]] == approx(expected)
        assert found["total"]["gross"]["discounted"] == approx(expected[0] + expected[1] + 1.15 * expected[2])


def test_the_lines_shares_add_up_to_the_diversified_margin(answer, saved):
    found = answer("portfolio", saved(records()), *IN_EUROS, "--correlation", "25%")
    lines = [(line["net"], line["exchange_rate"]) for line in found["lines"]]
    total = found["total"]["net"]["margins"]["percentile"]["margin"]
    assert sum(line["allocated"]["percentile"] * rate for line, rate in lines) == approx(total)
    assert total < 0.9 * sum(line["margins"]["percentile"]["margin"] * rate for line, rate in lines)


def test_an_amount_of_capital_is_the_whole_portfolios(answer, saved):
    assert answer("portfolio", saved(), *IN_EUROS, "--opening-capital", "5e7")["total"]["gross"]["capital"][
        0
    ] == approx(5e7)


def test_net_amounts_alone_are_never_shown_as_gross(answer, command, saved):
    found = answer("portfolio", saved(having(STEADY, BASIS, "Net")), *IN_EUROS)
    assert found["total"]["net"]["undiscounted"] == approx(truth(net=True))
    assert found["total"]["gross"]["undiscounted"] is found["lines"][0]["gross"]["undiscounted"] is None
    assert "no gross amounts" in command("portfolio", saved(having(STEADY, BASIS, "Net")), *IN_EUROS)[1]


def test_the_tables_show_gross_ceded_and_net(command, saved):
    status, out, _ = command("portfolio", saved(), "--fx", "GBP=1.15")
    (total,) = (line.split() for line in out.splitlines() if line.startswith("Total  "))
    gross, net = truth(net=False), truth(net=True)
    assert status == 0
    assert [float(each.replace(",", "")) for each in total[1:4]] == approx([gross, gross - net, net])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((), "in EUR and GBP. Give the one to report in with --currency"),
        (("--currency", "EUR"), "“UK motor” is in GBP, and there is no exchange rate to EUR. Give --fx GBP=RATE"),
        (("--currency", "EUR", "--fx", "GBP=0"), "The exchange rate of GBP is 0"),
        (("--currency", "EUR", "--fx", "GBP"), "must be written as CURRENCY=1.15"),
        ((*IN_EUROS, "--curve", "curve.csv"), "“UK motor” is in GBP, and there is no yield curve for GBP"),
        ((*IN_EUROS, "--column", "Payd=paid"), "no column “Payd”"),
        ((*IN_EUROS, "--method", "bornhuetter_ferguson"), "Give --loss-ratio"),
        (
            (*IN_EUROS, "--column", f"{PREMIUM}=ignore", "--method", "cape_cod"),
            "Motor liability: --method cape_cod needs premiums",
        ),
        ((*IN_EUROS, "--earned-share", "2027=10%"), "There is no origin 2027"),
        ((*IN_EUROS, "--earned-share", "125%"), "must be from 0% to 100%"),
    ],
)
def test_what_is_missing_is_named(command, saved, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "curve.csv").write_text("term,rate\n1,2%\n30,3%\n")
    status, out, error = command("portfolio", saved(), *words)
    assert (status, out) == (2, "")
    assert message in error


def test_it_loads_no_django(saved):
    script = "import sys; from fairvalue_site.command.main import main; sys.exit(main() or 'django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, "portfolio", saved(), *IN_EUROS], check=False).returncode == 0


def test_value_projects_an_open_origin_whole_unless_it_is_told_the_share(answer, saved):
    words = ("value", saved(), *MOTOR, "--value-column", PAID)
    whole, to_come = answer(*words), 0.75 * LOSS_RATIO * LINES[0].premium_of(2026)
    assert whole["undiscounted"] == approx(unpaid("Motor liability", MARCH) + to_come)
    assert any("--earned-share" in each for each in whole["warnings"])
    for share in ("auto", "25%"):
        earned = answer(*words, "--earned-share", share)
        assert earned["undiscounted"] == approx(unpaid("Motor liability", MARCH))
        assert not any("--earned-share" in each for each in earned["warnings"])


@pytest.mark.parametrize(
    ("rows", "reading"),
    [(STEADY, ()), (increments(STEADY, *FIGURES), ("--incremental",)), (with_premiums(1), ("--grain", "year"))],
)
def test_value_takes_further_columns_for_its_method(answer, saved, rows, reading):
    columns = ("--incurred-column", INCURRED, "--premium-column", PREMIUM, "--count-column", COUNT)
    words = ("value", saved(without(having(rows, BASIS, "Gross"), BASIS)), "--by", LINE, *reading, *columns)
    segments = answer(*words, *EXPECTED_LOSS, "--on", "incurred", "--earned-share", "auto")["segments"]
    assert [each["undiscounted"] for each in segments] == approx([unpaid(line.name, MARCH) for line in LINES])
    first, latest = segments[0], having(having(STEADY, DAY, MARCH), BASIS, "Gross")[:9]
    assert first["reserve"]["origins"][-1]["method"] == "Bornhuetter-Ferguson, incurred"
    assert first["reserve"]["ultimates"] == approx([LOSS_RATIO * row[PREMIUM] for row in latest])
    assert first["triangle"]["others"]["reported_count"]["latest"] == sum(row[COUNT] for row in latest)
