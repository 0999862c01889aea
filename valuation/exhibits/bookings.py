"""What a submission books on each reporting basis, and its checks."""

from collections.abc import Iterable

from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.booking import booked_lines
from valuation.review.submission import AnySubmission, BookedBasis, Check

_WORST_FIRST = ("failed", "warned", "passed")


def booking_table(basis: BookedBasis, decimals: int) -> Table:
    """In the words of the basis's regime."""
    booking, words = basis.booking, basis.words
    rows: list[Row] = [["Undiscounted reserve", booking.undiscounted], [words.best_estimate, booking.best_estimate]]
    if booking.override:
        rows += [[f"{words.margin}, as calculated", booking.calculated]]
        rows += [["Override", booking.amount - booking.calculated]]
    rows += [[words.margin, booking.amount]]
    title = f"{basis.name or 'Booked'}: {booking.label}, {booking.side}"
    note = f"The override's rationale: {booking.override.reason}" if booking.override else ""
    columns = [Column("Figure", "text"), Column("Amount")]
    return Table(title, columns, rows, [[words.total, booking.fair_value]], decimals, note, terms_in_rows=True)


def bookings_table(bases: Iterable[BookedBasis], decimals: int) -> Table:
    """A row for each basis."""
    columns = [Column(label, "text") for label in ("Reporting basis", "Method", "Gross or net")]
    columns += map(Column, ("Discounted best estimate", "Calculated margin", "Booked margin", "Total"))
    rows: list[Row] = [
        [
            basis.name or "The valuation",
            booking.label,
            booking.side.capitalize(),
            booking.best_estimate,
            booking.calculated,
            booking.amount,
            booking.fair_value,
            booking.implied_percentile,
        ]
        for basis in bases
        if (booking := basis.booking)
    ]
    return Table("What is booked", [*columns, Column("Implied percentile", "percent")], rows, decimals=decimals)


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
    return sorted(checks, key=lambda check: _WORST_FIRST.index(check.outcome))


def checks_table(document: AnySubmission) -> Table:
    rows: list[Row] = [
        [check.name, Cell(check.outcome.capitalize(), style=check.outcome), check.figures, check.explanation]
        for check in worst_first(document.checks)
    ]
    return Table("Checks", [Column(label, "text") for label in ("Check", "Outcome", "Figures", "Explanation")], rows)
