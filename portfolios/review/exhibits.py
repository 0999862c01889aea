"""Submissions as tables and charts."""

from collections.abc import Sequence
from typing import Any

from django.urls import reverse

from portfolios.pages.charts import ACCENT, NEUTRAL, Chart, axis, plain
from portfolios.review.models import Submission
from valuation.exhibits.bookings import checks_table as checks_table
from valuation.exhibits.bookings import worst_first as worst_first
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import number, percent
from valuation.periods import in_words
from valuation.review import submission as documents
from valuation.review.movement.report import Movement, Step

_RISE, _FALL = "#c9772b", ACCENT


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


def waterfalls(document: documents.AnySubmission, money: str) -> list[Chart]:
    if (movement := document.movement) is None:
        return []
    figures = {"The margin's movement": "margin", "The best estimate's movement": "best_estimate"}
    return [_waterfall(title, movement, figure, document.decimals, money) for title, figure in figures.items()]


def _waterfall(title: str, movement: Movement, figure: str, decimals: int, money: str) -> Chart:
    moved = [step for step in movement.steps if round(getattr(step, figure), decimals)]
    steps = [movement.opening, *moved, movement.closing]
    amounts = [getattr(step, figure) for step in steps]
    texts = [number(amount, decimals) for amount in amounts]
    trace = {
        "type": "waterfall",
        "orientation": "h",
        "measure": ["absolute", *["relative"] * len(moved), "absolute"],
        "y": [plain(step.label) for step in steps],
        "x": amounts,
        "text": texts,
        "textposition": "outside",
        "cliponaxis": False,
        "constraintext": "none",
        "hoverinfo": "y+text",
        "connector": {"line": {"color": NEUTRAL, "width": 1}},
        **{
            kind: {"marker": {"color": c}}
            for kind, c in (("increasing", _RISE), ("decreasing", _FALL), ("totals", NEUTRAL))
        },
    }
    layout = {
        "margin": {"t": 8, "r": 12 + 7 * max(map(len, texts))},
        "xaxis": axis(money, showgrid=True),
        "yaxis": {"autorange": "reversed", "showgrid": False, "ticksuffix": " "},
    }
    return Chart(title, "A waterfall from the opening to the closing amount", [trace], layout, 320)


def _in_words(document: documents.AnySubmission) -> str:
    return document.booked + ", overridden" * bool(document.booking.override)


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


def history_charts(signed: Sequence[documents.Submission], money: str) -> list[Chart]:
    """Of the submissions that stand, oldest first. An overridden margin is hatched."""
    bookings, days = [each.booking for each in signed], [in_words(each.valuation_date) for each in signed]
    texts = [
        number(b.amount, each.decimals) + " (override)" * bool(b.override)
        for each, b in zip(signed, bookings, strict=True)
    ]
    bars = {
        "type": "bar",
        "x": days,
        "y": [booking.amount for booking in bookings],
        "text": texts,
        "textposition": "outside",
        "cliponaxis": False,
        "hovertext": [plain(_in_words(each)) for each in signed],
        "hoverinfo": "x+text",
        "marker": {"pattern": {"shape": ["/" * bool(booking.override) for booking in bookings]}},
    }
    of_reserve = [booking.share_of_reserve for booking in bookings]
    shares = bars | {"y": of_reserve, "text": [percent(share, 2) for share in of_reserve]}
    over_time = {"xaxis": {"type": "category"}, "bargap": 0.5}
    return [
        Chart("The booked margin", "The signed margin at each date", [bars], over_time | {"yaxis": axis(money)}, 260),
        Chart(
            "As a share of the discounted best estimate",
            "The signed margin's share of the best estimate at each date",
            [shares],
            over_time | {"yaxis": axis(tickformat=".1%")},
            260,
        ),
    ]
