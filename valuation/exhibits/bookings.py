"""What a submission books on each reporting basis, and its checks."""

from collections.abc import Iterable

from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.booking import booked_lines
from valuation.review.submission import WORST_FIRST, AnySubmission, BookedBasis, Check


def booked_by_line(inputs: Inputs, result: Result, basis: BookedBasis, decimals: int) -> Table:
    """In the reporting currency. The documents are the run's own."""
    booking, words = basis.booking, basis.words
    rows: list[Row] = [
        [line.name, *figures, figures.best_estimate + figures.margin]
        for line, figures in zip(inputs.lines, booked_lines(inputs, result, basis), strict=True)
    ]
    labels = ("Undiscounted reserve", words.best_estimate, words.margin, words.total)
    return Table(
        f"{basis.name or 'Booked'} by line, {booking.side}",
        [Column("Line", "text"), *map(Column, labels)],
        rows,
        [["Total", booking.undiscounted, booking.best_estimate, booking.amount, booking.fair_value]],
        decimals,
        "The override is shared among the lines as the calculated margin is." if booking.override else "",
    )


def worst_first(checks: Iterable[Check]) -> list[Check]:
    return sorted(checks, key=lambda check: WORST_FIRST.index(check.outcome))


def checks_table(document: AnySubmission) -> Table:
    rows: list[Row] = [
        [check.name, Cell(check.outcome.capitalize(), style=check.outcome), check.figures, check.explanation]
        for check in worst_first(document.checks)
    ]
    return Table("Checks", [Column(label, "text") for label in ("Check", "Outcome", "Figures", "Explanation")], rows)
