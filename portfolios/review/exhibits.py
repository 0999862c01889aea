"""Submissions as tables and charts."""

from collections.abc import Sequence
from typing import Any

from django.urls import reverse

from portfolios.review.models import Submission
from valuation.exhibits.bookings import checks_table as checks_table
from valuation.exhibits.bookings import worst_first as worst_first
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.periods import in_words
from valuation.review import submission as documents
from valuation.review.movement.report import Step


def movement_table(document: documents.AnySubmission) -> Table | None:
    if (movement := document.movement) is None:
        return None

    def row(step: Step, label: str = "") -> Row:
        return [label or step.label, step.best_estimate, step.margin, step.best_estimate + step.margin]

    columns = [Column("Step", "text"), *map(Column, ("Discounted best estimate", "Margin", "Fair value"))]
    rows = [row(movement.opening, f"Opening, {in_words(movement.opening_date)}"), *map(row, movement.steps)]
    closing = row(movement.closing, f"Closing, {in_words(document.valuation_date)}")
    return Table("Movement", columns, rows, [closing], document.decimals, " ".join(movement.notes), terms_in_rows=True)


def movement_by_line(document: documents.AnySubmission) -> Table | None:
    """Steps in which no line moves are left out."""
    if (movement := document.movement) is None or len(lines := movement.lines) < 2:
        return None
    by_step = zip(movement.steps, *(line.steps for line in lines), strict=True)
    rows: list[Row] = [["Opening", *(line.opening for line in lines), movement.opening.best_estimate]]
    rows += [
        [step.label, *amounts, step.best_estimate]
        for step, *amounts in by_step
        if any(round(amount, document.decimals) for amount in amounts)
    ]
    closing: Row = ["Closing", *(line.closing for line in lines), movement.closing.best_estimate]
    columns = [Column("Step", "text"), *(Column(line.name) for line in lines), Column("Total")]
    title = "The discounted best estimate's movement, by line"
    return Table(title, columns, rows, [closing], document.decimals, key="movement-by-line", terms_in_rows=True)


def _in_words(document: documents.AnySubmission) -> str:
    return f"{document.booked}, overridden" if document.overridden else document.booked


def submission_list(
    title: str, submissions: Sequence[Submission], *, across: bool = False, reports: bool = False
) -> Table:
    """`across` names each one's portfolio, and `reports` links its downloads."""
    what, amount = (
        ("Method", "Margin") if all(each.of_reserves for each in submissions) else ("Margin or contract", "Booked")
    )
    columns = [Column(label, "text") for label in ["Portfolio"] * across + ["Valued at", "State", what]]
    columns += [Column(amount), Column("Amounts in", "text"), Column("Implied percentile", "percent")]
    columns += (
        [Column(label, "text", group="Download") for label in _REPORTS.values()]
        if reports
        else [Column("Submitted", "text")]
    )
    return Table(title, columns, [_listed(each, across, reports) for each in submissions])


_REPORTS = {"pdf": "Report", "xlsx": "Workbook", "zip": "Audit pack"}


def _listed(submission: Submission, across: bool, reports: bool) -> Row:
    document, link = submission.document, submission.get_absolute_url()
    booking, failed = document.booking, sum(check.outcome == "failed" for check in document.checks)
    state = submission.state.capitalize() + f", {failed} failed" * bool(failed and submission.state == "waiting")
    row: list[Any] = [Cell(submission.portfolio.name, link=link)] * across
    row += [Cell(in_words(submission.date), link=link), state, _in_words(document)]
    row += [
        Cell(booking.amount, decimals=document.decimals),
        submission.money,
        reserves.booking.implied_percentile if (reserves := submission.of_reserves) else "",
    ]
    if not reports:
        return [*row, f"{in_words(document.submitted_at)}, {document.submitted_by}"]
    return [
        *row,
        *(Cell(kind.upper(), link=reverse("reports:download", args=[submission.pk, kind])) for kind in _REPORTS),
    ]
