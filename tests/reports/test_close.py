"""The reports of the simulated insurer's second quarter, whose unpaid claims are known exactly."""

import io
import json
import re
import zipfile

import pytest

from fairvalue_site.demo.simulated import LINES, LOSS_RATIO, extract, unpaid
from portfolios.assumptions.services import create_assumption
from portfolios.reports.contents import Contents
from portfolios.reports.workbook.summary import AGREES
from portfolios.review.proposals import BasisProposal
from portfolios.runs.models import Scenario
from portfolios.runs.scenarios.services import book_scenario, save_scenario
from portfolios.runs.valuations import save_valuation
from portfolios.uploads.models import Upload
from tests.insurer import MARCH, YEAR_END
from tests.reports.forging import edit, hash_again
from tests.reports.reading import address, pages_of, unzipped
from tests.reports.workbook.recalculation import Recalculated
from valuation.discounting.curves import Curve
from valuation.review.submission import Override
from valuation.review.verifying.verification import verify
from valuation.scenarios import Variation


def in_euros(day, rate, net=False):
    return sum(unpaid(line.name, day, net) * (rate if line.currency == "GBP" else 1) for line in LINES)


def figures_after(text, *labels):
    """The figures that follow the last label, with each looked for after the one before."""
    for label in labels:
        text = text[text.index(label) + len(label) :]
    found = re.match(r"(?: −?[\d,]+)+", text)[0]
    return [float(each) for each in found.replace(",", "").replace("−", "-").split()]


def near(*amounts):
    return pytest.approx(list(amounts), abs=2)


def verified(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, each in files.items():
            archive.writestr(name, each)
    return verify(content)


@pytest.fixture
def download(client_of):
    return lambda submission, kind: client_of("auditor").get(address(submission, kind))


def test_the_pdf_has_each_basis_and_the_true_reserves(second_quarter, download):
    first, *rest = pages_of(download(second_quarter, "pdf"))
    solvency, ifrs = (basis.booking for basis in second_quarter.document.bases)
    assert f"Solvency II, net of reinsurance Risk margin {solvency.amount:,.0f} Best estimate" in first
    assert f"IFRS 17, gross of reinsurance Risk adjustment {ifrs.amount:,.0f} Present value" in first
    assert "Technical provisions" in first and "Liability for incurred claims" in first
    text, gross, net = " ".join(rest), in_euros(MARCH, 1.15), in_euros(MARCH, 1.15, net=True)
    assert figures_after(text, "Gross, ceded and net by line", "Total")[:3] == near(gross, gross - net, net)
    assert figures_after(text, "Lines in their own currencies", "UK motor GBP")[:1] == near(unpaid("UK motor", MARCH))
    assert "1 GBP = 1.15 EUR" in text and "Motor liability 2026 25.0% Premium development" in text

    motor = LINES[0]
    ultimate = LOSS_RATIO * (sum(map(motor.premium_of, range(2018, 2026))) + motor.premium_of(2026) / 4)
    rows = [row.split(",") for row in extract(MARCH).splitlines() if f",{MARCH}," in row]
    incurred = sum(float(row[6]) for row in rows if (row[0], row[2]) == (motor.name, "Gross"))
    totals = figures_after(text, "Motor liability: reserve by origin, gross, in EUR", "Total")
    assert totals[2:4] == near(ultimate - incurred, ultimate)
    assert "UK motor: reserve by origin, gross, in GBP" in text and "too many to print" in text

    change = text[text.index("IFRS 17: Analysis of change, gross") :]
    assert figures_after(change, "Opening, 31 December 2025")[:1] == near(in_euros(YEAR_END, 1.2))
    assert figures_after(change, "Prior-year development")[:1] == near(0)
    assert figures_after(change, "Exchange rates")[:1] == near(-0.05 * unpaid("UK motor", MARCH))
    assert figures_after(change, "Closing, 31 March 2026")[::2] == near(gross, ifrs.amount)
    expected, actual, *_ = figures_after(text, "Actual against expected, net", "Total")
    assert [actual] == near(expected) and actual > 0
    assert figures_after(text, "IFRS 17: change in the best estimate", "As calculated")[1:] == near(ifrs.amount)


def test_the_workbook_reperforms_the_close_and_has_its_tables(second_quarter, download):
    book = Recalculated(download(second_quarter, "xlsx").content)
    assert book.verdict == AGREES
    for basis, net in (("Solvency II, net", True), ("IFRS 17, gross", False)):
        found = book.at("Summary", f"{basis} of reinsurance", "Undiscounted best estimate")
        assert [found] == near(in_euros(MARCH, 1.15, net))
    exchange = book.at("Analysis of change", "IFRS 17: Analysis of change, gross", "Exchange rates")
    assert [exchange] == near(-0.05 * unpaid("UK motor", MARCH))
    assert {"By line", "By origin", "Change by origin", "Actual against expected", "Checks"} < set(book.names)


def test_the_pack_holds_its_file_and_the_opening_run_and_verifies(second_quarter, download):
    files = unzipped(download(second_quarter, "zip").content)
    assert verified(files).holds
    (source,) = json.loads(files["uploads.json"])
    assert files[source["file"]] == extract(MARCH).encode()
    assert "UK motor: Net earned premium triangle, Version 2" in source["used_for"]
    assert files["opening/input.json"] == second_quarter.opens_from.run.input_json.encode()

    for name in ("input", "result", "submission", "decisions"):
        without = {other: each for other, each in files.items() if other != f"opening/{name}.json"}
        hash_again(without)
        assert f"opening/{name}.json is missing." in verified(without).integrity.remarks
    for name, fault in (("input", "opening/submission.json."), ("submission", "in submission.json.")):
        forged = files | {f"opening/{name}.json": files[f"opening/{name}.json"] + b" "}
        hash_again(forged)
        assert verified(forged).integrity.remarks[0].endswith(fault)

    forged = dict(files)
    edit(forged, "result.json", lambda result: result["bases"][1].update(margin=1.0))
    hash_again(forged)
    assert "result.json: bases / IFRS 17 / margin is 1," in verified(forged).reperformance.remarks[0]

    def move_between_steps(submission):
        first, second, *_ = submission["bases"][1]["movement"]["steps"]
        first["margin"], second["margin"] = first["margin"] + 1, second["margin"] - 1

    for change, fault in (
        (lambda each: each["bases"][1]["booking"].update(calculated=1.0), "IFRS 17: It books 1.0 as the calculated"),
        (lambda each: each["bases"][1].update(regime="solvency2"), "IFRS 17: It is booked under another regime"),
        (lambda each: each["bases"].pop(), "the run's reporting bases are Solvency II and IFRS 17"),
        (lambda each: each["booking"].update(calculated=1.0), "not those of its first reporting basis"),
        (move_between_steps, "bases / IFRS 17 / movement / steps / Expected payments and release / margin is"),
        (lambda each: each["actual_against_expected"]["lines"][0]["gross"][0].update(experience=5.0), "experience is"),
    ):
        forged = dict(files)
        edit(forged, "submission.json", change)
        hash_again(forged)
        found = verified(forged)
        assert found.integrity.outcome == "holds" and fault in found.reperformance.remarks[0]


def test_a_caution_about_one_lines_margin_is_among_the_warnings(people, valued, closed):
    valuation = valued(MARCH, 1.15)
    curve = create_assumption(people["actuary"], "curve", "Illiquid", Curve.flat(0.04).shifted(0.01))
    valuation.curves = {"GBP": curve.pk}
    save_valuation(people["actuary"], valuation)
    signed = closed(valuation)
    warnings = Contents(signed.run.inputs, signed.run.result, signed.document, 0).warnings()
    assert "UK motor (net, Solvency II): The Solvency margins leave out the curve's illiquidity premium." in warnings


def test_scenarios_overrides_warnings_and_a_basiss_own_curve_are_reported(people, valued, closed, download):
    actuary, valuation = people["actuary"], valued(MARCH, 1.15)
    upload = Upload.objects.create(name="top-down.csv", content=b"rates", size=5, uploaded_by=actuary)
    curve = create_assumption(actuary, "curve", "Top down", Curve.flat(0.05).changed(currency="USD"), upload=upload)
    valuation.bases[1]["curves"] = {"GBP": curve.pk}
    save_valuation(actuary, valuation)
    prudent = save_scenario(actuary, Scenario(valuation=valuation), "Prudent", Variation(loading=0.1))
    book_scenario(actuary, valuation, prudent)
    signed = closed(valuation, bases={"IFRS 17": BasisProposal(override=Override(amount=7_654_321, reason="Board."))})

    first, *rest = pages_of(download(signed, "pdf"))
    text, gross = " ".join(rest), in_euros(MARCH, 1.15)
    assert "the scenario “Prudent”" in first and "An override: 7,654,321 is booked" in first
    assert figures_after(text, "Scenarios", "Prudent (booked)", "+10.00%")[:2] == near(1.1 * gross, 0.1 * gross)
    assert re.search(r"Warnings .*UK motor \(gross and net, IFRS 17\): [^.]*USD", text)
    assert "Top down" in text and "not those of IFRS 17" in text

    files = unzipped(download(signed, "zip").content)
    book = Recalculated(files["workbook.xlsx"])
    assert book.verdict == AGREES and [book.at("Scenarios", "Base", column=3)] == near(gross)
    assert verified(files).holds and files["uploads/02-top-down.csv"] == b"rates"
    assert [name for name in files if name.startswith("scenarios/")] == ["scenarios/01-Base.json"]
