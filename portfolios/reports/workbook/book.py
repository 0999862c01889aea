"""The workbook in which an auditor re-performs a run."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from io import BytesIO

import numpy as np
from xlsxwriter import Workbook

from portfolios.reports.workbook import summary
from portfolios.reports.workbook.assumptions import basis_of
from portfolios.reports.workbook.lines import Line, sides_of
from portfolios.reports.workbook.methods import written
from portfolios.reports.workbook.sheets import Book, Section
from portfolios.reports.workbook.styles import FONT
from portfolios.reports.workbook.totals import Total, alone, total_of
from valuation.contracts.engine import ContractInputs
from valuation.formatting import number
from valuation.inputs import Inputs
from valuation.periods import in_words
from valuation.results import Result
from valuation.review.submission import AnySubmission, Submission

# The file holds no time of making, so the same run gives the same bytes.
_CREATED = datetime(2000, 1, 1)
_UNITS = {1: "", 1_000: "thousands", 1_000_000: "millions"}
_NARROWEST, _ROUNDING = 15, 1e-9


def workbook_of(
    inputs: Inputs,
    result: Result,
    submission: Submission | None,
    *,
    portfolio: str,
    run_number: int,
    decimals: int,
    signed: bool,
) -> bytes:
    content, title = BytesIO(), f"{portfolio}: risk margin"
    with opened(content, inputs, title, run_number, decimals, _size(result), signed) as comparison:
        first, book = comparison.sheet, comparison.sheet.book
        heading(comparison, inputs, submission, signed)
        lines, totals = _calculated(book, inputs, result)
        _compare_totals(comparison, inputs, result, submission, totals)
        summary.hashes(first, inputs, result, submission)
        summary.legend(first)
        _compare_lines(comparison, inputs, result, lines)
        summary.warnings(first, summary.warnings_of(result))
    return content.getvalue()


@contextmanager
def opened(
    content: BytesIO, inputs: Inputs | ContractInputs, title: str, run: int, decimals: int, size: float, signed: bool
) -> Iterator[summary.Comparison]:
    """A workbook, by the comparison on its first sheet. `size` is about its largest amount."""
    options = {"in_memory": True, "default_format_properties": FONT}
    # Both branches of an IF are calculated, and the one that is not taken may divide by zero.
    with Workbook(content, options) as file, np.errstate(all="ignore"):
        file.set_properties({"title": f"Valuation, run {run}", "created": _CREATED})
        width = max(len(number(size, decimals)) + 4, _NARROWEST)
        footing = f"Run {run}: {'signed' if signed else 'DRAFT, not signed'}"
        book = Book(file, decimals, width, footing, f"{footing}. {_amounts_in(inputs)}")
        first = book.sheet("Summary", title)
        yield (comparison := summary.Comparison(first, decimals, float(f"{_ROUNDING * max(size, 1):.0e}")))
        comparison.conclude()
        summary.contents(first)
        for sheet in book.sheets:
            sheet.finish()


def _size(result: Result) -> float:
    """About the largest amount in the workbook."""
    return sum(
        sum(abs(each.amount) for each in line.cash_flows) + (abs(line.reserve.latest) if line.reserve else 0)
        for line in result.lines
    )


def _amounts_in(inputs: Inputs | ContractInputs) -> str:
    unit = f"{inputs.currency} {_UNITS.get(inputs.unit, f'units of {number(inputs.unit)}')}".strip()
    return f"Amounts are in {unit}." if unit else ""


def heading(
    comparison: summary.Comparison, inputs: Inputs | ContractInputs, submission: AnySubmission | None, signed: bool
) -> None:
    sheet = comparison.sheet
    if not signed:
        sheet.note("DRAFT: these figures have not been signed.", "alert")
    sheet.row += 1
    sheet.fact("Status", "Signed" if signed else "Draft")
    if day := submission.valuation_date if submission else inputs.valuation_date:
        sheet.fact("Valuation date", in_words(day))
    if submission:
        sheet.fact("Submitted", f"By {submission.submitted_by}, as submission {submission.number}")
        sheet.fact("Reasons", submission.reasons)
    else:
        sheet.fact("Submitted", "No, so no method is booked")
    comparison.make_room()


def _calculated(book: Book, inputs: Inputs, result: Result) -> tuple[list[list[Line]], list[Total]]:
    """Each line's sides, and the totals: gross, then net where there is reinsurance."""
    basis = basis_of(book, inputs)
    methods = written(basis.sheet, inputs.methods)
    lines = [
        sides_of(Section(book, place, stored.name), basis, methods, stored)
        for place, stored in enumerate(result.lines, 1)
    ]
    totals = [
        total_of(basis, methods, [sides[net] for sides in lines], result.side(net)[1], net)
        for net in ((False, True) if result.net_total else (False,))
        if all(lines)
    ]
    return lines, totals


def _compare_totals(
    comparison: summary.Comparison, inputs: Inputs, result: Result, submission: Submission | None, totals: list[Total]
) -> None:
    if submission:
        booking = submission.booking
        comparison.answer(booking, totals[-1 if booking.net else 0], result.side(booking.net)[1])
    for total, side, stored in zip(totals, ("gross", "net"), (result.total, result.side(True)[1]), strict=False):
        comparison.figures(inputs, f"All methods, {side} of reinsurance", total, stored)


def _compare_lines(comparison: summary.Comparison, inputs: Inputs, result: Result, lines: list[list[Line]]) -> None:
    for sides, line in zip(lines, result.lines, strict=True):
        if sides and len(lines) > 1:
            comparison.figures(inputs, f"{line.name}, gross and standing alone", alone(sides[0]), line)
            if line.net:
                comparison.figures(inputs, f"{line.name}, net and standing alone", alone(sides[1]), line.net)
