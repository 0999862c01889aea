"""What the close shows, against the simulated insurer's known reserves."""

import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from portfolios.assumptions.services import create_assumption
from portfolios.books.versions import save_data
from portfolios.runs.valuations import current_valuation, save_valuation
from tests.close.closing import Q1, Q4, cells, truth
from tests.examples import published
from valuation.discounting.curves import Curve
from valuation.discounting.patterns import Pattern
from valuation.exhibits.scale import Scale
from valuation.inputs import Inputs
from valuation.reserving.sources import PatternedReserve
from valuation.review.submission import Override

# The oldest origin has a little still to pay after the triangle's last age.
NEAR = {"rel": 0.01}


def test_each_lines_reserve_and_its_change_since_the_signed_quarter(team, year_end, opened):
    team.sign(year_end)
    team.load(Q1)
    team.calculate(team.value(Q1))
    page = opened()
    rows = cells(page.context["lines"])
    gross, net, before = truth(Q1), truth(Q1, net=True), truth(Q4, net=True)
    for name in gross:
        shown = [1000 * rows[name][f"Undiscounted reserve {side}"] for side in ("Gross", "Ceded", "Net")]
        assert shown == pytest.approx([gross[name], gross[name] - net[name], net[name]], **NEAR)
        change = 1000 * rows[name]["Undiscounted reserve Change"]
        assert change == pytest.approx(net[name] - before[name], rel=0.05)
    total = rows.pop("Total")
    for column in (name for name in total if name.startswith(("Undiscounted", "Booked"))):
        assert total[column] == pytest.approx(sum(row[column] for row in rows.values()))
    assert rows["UK motor"]["State Data"] == "31 Mar 2026, GBP"
    assert page.text.index("Risk margin") < page.text.index("Risk adjustment") < page.text.index("Next step")


def test_large_amounts_are_in_thousands_and_say_so_even_in_a_download(team, year_end, opened):
    team.calculate(year_end)
    for query, money, divisor in (({}, "EUR thousands", 1000), ({"amounts": "full"}, "EUR", 1)):
        assert f"Amounts in {money} ·" in opened(**query).text
        *_, total = csv.DictReader(io.StringIO(opened(csv="lines", **query).text))
        shown = float(total[f"Undiscounted reserve, {money} Gross"])
        assert shown * divisor == pytest.approx(sum(truth(Q4).values()), **NEAR)


@pytest.mark.parametrize(
    ("unit", "total", "money", "divisor"),
    [
        (1, 9_999_999, "GBP", 1),
        (1, -2e7, "GBP thousands", 1000),
        (1, 5e13, "GBP millions", 10**6),
        (1000, 2e7, "GBP millions", 1000),
        (10**6, 2e7, "GBP millions", 1),
    ],
)
def test_the_scale_builds_on_the_portfolios_own_unit(unit, total, money, divisor):
    scale = Scale.brief(Inputs.model_construct(currency="GBP", unit=unit), total, 0)
    assert (scale.money, scale.divisor) == (money, divisor)


def test_an_override_leads_the_close_and_the_home_page(run, submit_run, opened, client_of):
    submit_run(run, override=Override(amount=4_321_000, reason="Prudence."))
    page = opened("reviewer")
    assert '<p class="headline">4,321 <small>GBP thousands' in page.text
    assert "Before the override" in page.text
    row = cells(client_of("auditor").get("/").context["active"])["UK commercial"]
    assert (row["Booked margin"], row["State"]) == (4_321_000, "In review")


def test_the_home_page_shows_the_first_basis_of_a_draft(team, year_end, client_of):
    run = team.calculate(year_end)
    row = cells(client_of("actuary").get("/").context["active"])["UK commercial"]
    assert (row["Basis"], row["State"]) == ("Solvency II, net", "Draft")
    assert row["Booked margin"] == run.result.net_total.margins["solvency2"].margin


def test_a_warning_names_its_line_and_side_and_is_not_folded_away(team, year_end, opened):
    curve = create_assumption(team.actuary, "curve", "Dollars", Curve.flat(0.04).changed(currency="USD"))
    year_end.curves = {"GBP": curve.pk}
    team.calculate(save_valuation(team.actuary, year_end))
    page = opened("reviewer")
    (warning,) = (text for text in page.context["warnings"] if "USD" in text)
    assert warning.startswith("UK motor (gross and net): ")
    assert page.context["reminders"] == []
    content = page.text.partition('<div id="close">')[2]
    assert content.index("USD") < content.index("<details")
    counts = {name: row["State Warnings"] for name, row in cells(page.context["lines"]).items()}
    assert (counts["UK motor"], counts["Property"]) == ("1", "0")


@pytest.mark.parametrize("of_a_basis", [False, True])
def test_a_stale_curve_is_said_once_when_the_run_is_out_of_date(team, year_end, opened, of_a_basis):
    curve = create_assumption(team.actuary, "curve", "Old", Curve.flat(0.03).changed(as_at=Q4.replace(year=2024)))
    if of_a_basis:
        year_end.bases[0]["curves"] = {"GBP": curve.pk}
    else:
        year_end.curves = {"GBP": curve.pk}
    team.calculate(save_valuation(team.actuary, year_end))
    year_end.flat_rate = 0.05
    save_valuation(team.actuary, year_end)
    page = opened().text
    assert "Out of date" in page and page.count("The yield curve is at 31 December 2024") == 1


def test_a_basis_whose_method_has_no_value_stops_the_submission_and_says_why(team, opened):
    line = team.portfolio.lines.create(name="Asbestos", business_class="Liability", source="pattern")
    assert opened().context["step"].code == "enter_data"
    pattern = create_assumption(team.actuary, "pattern", "Halves", Pattern(kind="run_off", shares=[0.5, 0.5]))
    reserve = PatternedReserve(unpaid=[{"amount": 1000}], pattern=pattern.pattern())
    save_data(team.actuary, line, reserve, based_on=0, pattern=pattern)
    team.calculate(team.value(Q4))
    page = opened()
    assert "IFRS 17 has no value" in page.context["step"].text
    assert any(text.startswith("Asbestos (IFRS 17): Percentile has no value") for text in page.context["warnings"])
    assert cells(page.context["lines"])["Asbestos"]["Undiscounted reserve Gross"] == 1000


def test_an_empty_line_does_not_block_and_an_archived_one_stays_while_it_is_in_the_total(team, line, opened):
    team.portfolio.lines.create(name="All claims", business_class="Liability")
    other = team.portfolio.lines.create(name="Run-off", business_class="Liability")
    for each in (line, other):
        save_data(team.actuary, each, published("taylor-ashe"), based_on=0)
    assert opened().context["step"].code == "calculate"
    valuation = current_valuation(team.actuary, team.portfolio)
    team.calculate(valuation)
    other.archived = True
    other.save()
    rows = cells(opened().context["lines"])
    assert (rows["All claims"]["State Data"], rows["Run-off"]["State Calculation"]) == ("No data", "Out of date")
    team.calculate(valuation)
    assert "Run-off" not in cells(opened().context["lines"])


def test_more_lines_make_no_more_queries(team, client_of):
    client = client_of("actuary")

    def queries(valuation):
        with CaptureQueriesContext(connection) as made:
            assert client.get(reverse("close:valuation", args=[valuation.pk])).status_code == 200
        return len(made)

    team.load(Q4)
    team.calculate(valuation := team.value(Q4))
    counts = []
    for suffix in (" in run-off", " abroad"):
        team.load(Q4, suffix)
        out_of_date = queries(valuation)
        team.calculate(valuation)
        counts.append((out_of_date, queries(valuation)))
    assert counts[0] == counts[1]
