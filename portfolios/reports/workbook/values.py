"""The sheets of values: the close's tables, which the formulas do not re-perform."""

from collections.abc import Iterator, Sequence

from portfolios.reports.workbook.exhibits import exhibit_sheet
from portfolios.reports.workbook.sheets import Book
from valuation.exhibits import actual_against_expected, analysis_of_change, bookings
from valuation.exhibits.tables import Table
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.movement.report import ActualAgainstExpected
from valuation.review.submission import BookedBasis, Submission


def value_sheets(
    book: Book,
    inputs: Inputs,
    result: Result,
    bases: Sequence[BookedBasis],
    submission: Submission | None,
    decimals: int,
) -> None:
    by_line = [bookings.booked_by_line(inputs, result, basis, decimals) for basis in bases]
    exhibit_sheet(book, "By line", "The close, line by line", by_line)
    if submission is None:
        return
    day = submission.valuation_date
    change = [table for basis in bases for table in analysis_of_change.analysis_tables(basis, day, decimals)]
    exhibit_sheet(book, "Analysis of change", "Analysis of change, in total and by line", change)
    exhibit_sheet(book, "Change by origin", "Analysis of change, by origin", _by_origin(bases, decimals))
    experience = _experience(submission.actual_against_expected, decimals)
    exhibit_sheet(book, "Actual against expected", "Actual against expected", experience)


def _by_origin(bases: Sequence[BookedBasis], decimals: int) -> Iterator[Table]:
    for basis in bases:
        for net in (False, True):
            yield from analysis_of_change.origin_tables(basis, decimals, net)


def _experience(found: ActualAgainstExpected | None, decimals: int) -> Iterator[Table]:
    if found is None:
        return
    for net in (False, True) if found.has_net else (False,):
        yield from actual_against_expected.summary_tables(found, net, decimals)
    for line in found.lines:
        for net in (False, True) if line.net else (False,):
            yield from actual_against_expected.line_tables(line, net, decimals)
