"""A contract's report: the answer, its terms, each exhibit, the checks and the limits."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle
from typing import Any

from portfolios.contracts.charts import COLOURS, axis_title, compares_names
from portfolios.contracts.exhibits import agreements_table, tables, terms_facts
from portfolios.reports.pdf import answer, basis, blocks, charts, record
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.subject import ContractSubject
from portfolios.review.checks.contracts import AGREEMENT
from portfolios.runs.dashboard.basis import Fact
from valuation.contracts.outcome import Exhibit, Plot
from valuation.exhibits.bookings import checks_table
from valuation.formatting import figure, number
from valuation.workings import Figure

_LIMITS = (
    "The value takes the contract's terms and assumptions as given. They are not checked against a ledger or a market.",
    "There is no deep market in insurance contracts, so the value is a model's estimate and not an observed price.",
    basis.ROUNDED,
)
_SHAPES = {"lines": "line", "bars": "columns", "points": "points"}


def content(subject: ContractSubject) -> dict[str, Any]:
    outcome = subject.run.contract_result.outcome
    return {
        "title": f"{subject.portfolio.name}: valuation of a contract",
        "topic": "Valuation",
        "terms": f"Amounts in {subject.portfolio.money}",
        "answer": list(_answer(subject)),
        "body": [
            blocks.heading("Terms"),
            blocks.facts(terms_facts(subject.inputs)),
            *(block for each in outcome.exhibits for block in _exhibit(each, subject)),
            *_checks(subject),
            *basis.warnings_of(outcome.warnings),
            blocks.heading("Limits"),
            blocks.bullets(_LIMITS),
            *record.record(subject),
            blocks.heading("What the figures mean"),
            blocks.facts(Fact(*each) for each in sorted(subject.inputs.terms.meanings.items())),
        ],
    }


def _answer(subject: ContractSubject) -> Iterator[Block]:
    booking, terms, decimals = subject.booking, subject.inputs.terms, subject.decimals
    overridden = bool(booking.override)
    shown = [(booking.label, number(booking.amount, decimals), "An override" if overridden else "")]
    if booking.best_estimate is not None:
        shown.append(("Best estimate", number(booking.best_estimate, decimals), ""))
        shown.append(("Margin", number(booking.margin, decimals), "With the override" if overridden else ""))
    yield blocks.figures(*shown)
    yield from answer.override(booking, decimals)
    if overridden:
        yield blocks.paragraph("Every other figure in this report is before the override.")
    yield blocks.facts(
        [
            Fact("Method", f"{terms.name}, after {terms.paper}. {terms.summary}"),
            *_facts(subject.run.contract_result.outcome.headlines, decimals),
            *(answer.review(subject.document) if subject.document else ()),
        ]
    )


def _facts(figures: tuple[Figure, ...], decimals: int) -> list[Fact]:
    return [Fact(each.label, figure(each.value, each.kind, decimals)) for each in figures]


def _exhibit(exhibit: Exhibit, subject: ContractSubject) -> Iterator[Block]:
    workings, decimals = exhibit.workings, subject.decimals
    yield blocks.heading(exhibit.title)
    if workings.formula:
        yield blocks.formula(workings.formula)
    if workings.figures:
        yield blocks.facts(_facts(workings.figures, decimals), kept_with_next=True)
    for each in tables(exhibit, subject.inputs.terms, decimals):
        yield from blocks.table(replace(each, title=""))
    if workings.note and not workings.table:
        yield blocks.paragraph(workings.note)
    for plot in exhibit.plots:
        if compares_names(plot):
            named = zip(plot.traces, cycle(COLOURS), strict=False)
            yield charts.bars(plot.title, [charts.Bar(each.name, each.y[0], hue) for each, hue in named], decimals)
        elif any(trace.x for trace in plot.traces):
            yield _plot(plot, subject.portfolio.money)


def _plot(plot: Plot, money: str) -> Block:
    drawn = [
        charts.Series(each.name, list(zip(each.x, each.y, strict=True)), colour, _SHAPES[plot.shape])
        for each, colour in zip(plot.traces, cycle(COLOURS), strict=False)
        if each.x
    ]
    across = charts.Axis(axis_title(plot.across, plot.across_kind, money), plot.across_kind)
    up = charts.Axis(axis_title(plot.up, plot.up_kind, money), plot.up_kind, from_zero=plot.shape == "bars")
    if plot.shape != "bars":
        return charts.plot(plot.title, drawn, across, up)
    column = 0.7 / len(drawn)
    beside = [_moved(each, column * (place - (len(drawn) - 1) / 2)) for place, each in enumerate(drawn)]
    return charts.plot(plot.title, beside, across, up, column)


def _moved(series: charts.Series, by: float) -> charts.Series:
    """So that its columns stand beside the others'."""
    return replace(series, points=[(x + by, y) for x, y in series.points])


def _checks(subject: ContractSubject) -> Iterator[Block]:
    outcome = subject.run.contract_result.outcome
    if outcome.agreements or subject.document:
        yield blocks.heading("Checks")
    if outcome.agreements:
        yield from blocks.table(agreements_table(outcome, subject.decimals))
    if document := subject.document:
        rest = [each for each in document.checks if each.outcome != "passed" or not each.key.startswith(AGREEMENT)]
        yield from blocks.table(
            replace(checks_table(document.changed(checks=rest)), title="Other checks, and any that failed")
        )
