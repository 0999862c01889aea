"""The workbook in which an auditor re-performs a run."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from io import BytesIO

import numpy as np
from xlsxwriter import Workbook

from portfolios.reports.contents import Contents, Standing
from portfolios.reports.workbook import summary
from portfolios.reports.workbook.calculation import Calculation
from portfolios.reports.workbook.sheets import Book, Sheet
from portfolios.reports.workbook.styles import FONT
from portfolios.reports.workbook.totals import alone
from portfolios.reports.workbook.values import value_sheets
from valuation.contracts.engine import ContractInputs
from valuation.exhibits.tables import Table
from valuation.formatting import number
from valuation.inputs import Inputs
from valuation.periods import in_words
from valuation.results import LineResult, Result
from valuation.review.submission import AnySubmission, Submission

# The file holds no time of making, so the same run gives the same bytes.
_CREATED = datetime(2000, 1, 1)
_NARROWEST, _ROUNDING = 15, 1e-9


def workbook_of(
    inputs: Inputs,
    result: Result,
    submission: Submission | None,
    *,
    portfolio: str,
    run_number: int,
    decimals: int,
    standing: Standing,
    scenarios: Table | None = None,
    restated: Contents | None = None,
) -> bytes:
    content, title = BytesIO(), f"{portfolio}: risk margin"
    contents = Contents(inputs, result, submission, decimals)
    with opened(content, inputs, title, run_number, decimals, _size(result), standing) as comparison:
        first, book = comparison.sheet, comparison.sheet.book
        book.width = max(book.width, *(_width(_size_of(line), decimals) for line in result.lines))
        heading(comparison, inputs, submission, standing)
        _remarks(first, contents)
        value_sheets(book, contents, scenarios, restated)
        calculation = Calculation(book, inputs, result)
        for basis in contents.bases:
            total = calculation.total_on(basis.name, basis.booking.method, basis.booking.net)
            comparison.answer(basis, total, submitted=submission is not None)
        for net, total in calculation.totals.items():
            side = "net" if net else "gross"
            comparison.figures(inputs, f"All methods, {side} of reinsurance", total, result.side(net)[1])
        summary.hashes(first, inputs, result, submission)
        summary.legend(first)
        _compare_lines(comparison, inputs, result, calculation)
        summary.warnings(first, contents.warnings())
    return content.getvalue()


@contextmanager
def opened(
    content: BytesIO,
    inputs: Inputs | ContractInputs,
    title: str,
    run: int,
    decimals: int,
    size: float,
    standing: Standing,
) -> Iterator[summary.Comparison]:
    """A workbook, by the comparison on its first sheet. `size` is about its largest amount."""
    # Both branches of an IF are calculated, and the one that is not taken may divide by zero.
    with Workbook(content, {"default_format_properties": FONT}) as file, np.errstate(all="ignore"):
        file.set_properties({"title": f"Valuation, run {run}", "created": _CREATED})
        state = "signed" if standing.signed else "DRAFT, not signed"
        footing = f"Run {run}: {'SUPERSEDED' if standing.superseded else state}"
        book = Book(file, decimals, _width(size, decimals), footing, inputs.currency, inputs.unit)
        first = book.sheet("Summary", title)
        yield (comparison := summary.Comparison(first, decimals, _ROUNDING * max(size, 1)))
        comparison.conclude()
        summary.contents(first)
        for sheet in book.sheets:
            sheet.finish()


def _width(size: float, decimals: int) -> int:
    return max(len(number(size, decimals)) + 4, _NARROWEST)


def _size(result: Result) -> float:
    """About the largest amount in the reporting currency."""
    return sum(_size_of(line) * line.exchange_rate for line in result.lines)


def _size_of(line: LineResult) -> float:
    return sum(abs(each.amount) for each in line.cash_flows) + (abs(line.reserve.latest) if line.reserve else 0)


def heading(
    comparison: summary.Comparison,
    inputs: Inputs | ContractInputs,
    submission: AnySubmission | None,
    standing: Standing,
) -> None:
    sheet = comparison.sheet
    if not standing.signed:
        sheet.note("DRAFT: these figures have not been signed.", "alert")
    if standing.superseded:
        sheet.note(f"These figures no longer stand. {standing.superseded}", "alert")
    if standing.restated:
        sheet.note(f"The opening position has been restated. {standing.restated}", "alert")
    sheet.row += 1
    state = "Signed" if standing.signed else "Draft"
    sheet.fact("Status", "Superseded" if standing.superseded else state)
    if day := submission.valuation_date if submission else inputs.valuation_date:
        sheet.fact("Valuation date", in_words(day))
    if submission:
        sheet.fact("Submitted", f"By {submission.submitted_by}, as submission {submission.number}")
        if standing.signed:
            sheet.fact("Approved", standing.signed)
        sheet.fact("Rationale", submission.reasons)
    else:
        sheet.fact("Submitted", "No, so nothing is booked")
    comparison.make_room()


def _remarks(sheet: Sheet, contents: Contents) -> None:
    if contents.submission and contents.submission.scenario:
        sheet.fact("Scenario booked", contents.submission.scenario)
    if remark := contents.unreinsured():
        sheet.fact("Reinsurance", remark)


def _compare_lines(comparison: summary.Comparison, inputs: Inputs, result: Result, calculation: Calculation) -> None:
    """A single line in the reporting currency is the total, which is already there."""
    apart = len(result.lines) > 1 or bool(inputs.foreign_currencies)
    for estimate, sides, line in zip(calculation.estimates, calculation.lines, result.lines, strict=True):
        comparison.reserves(estimate, line)
        if sides and apart:
            comparison.figures(inputs, f"{line.name}, gross and undiversified", alone(sides.gross), line)
            if line.net:
                comparison.figures(inputs, f"{line.name}, net and undiversified", alone(sides.net), line.net)
