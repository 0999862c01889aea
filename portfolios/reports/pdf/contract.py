"""A contract's report: the answer, its terms, each exhibit, the checks and the limits."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, pairwise
from typing import Any

from portfolios.contracts.exhibits import agreements_table, tables, terms_facts
from portfolios.pages.charts import ACCENT, NEUTRAL
from portfolios.reports.pdf import answer, basis, blocks, charts
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.subject import ContractSubject
from portfolios.review.checks.contracts import AGREEMENT
from portfolios.review.exhibits import checks_table
from portfolios.runs.dashboard.basis import Fact
from valuation.contracts.outcome import Exhibit, Plot
from valuation.formatting import figure, number
from valuation.workings import Figure

_LIMITS = (
    "The value takes the contract's terms and assumptions as given. They are not checked against a ledger or a market.",
    "There is no deep market in insurance contracts, so the value is a model's estimate and not an observed price.",
    basis.ROUNDED,
)
_COLOURS = (ACCENT, "#c9772b", "#4c8c5a", "#7a5195", "#b02a2a", NEUTRAL, "#b59a1c", charts.DARK)
_SHAPES = {"lines": "line", "bars": "columns", "points": "points"}


def content(subject: ContractSubject) -> dict[str, Any]:
    outcome, decimals = subject.run.contract_result.outcome, subject.decimals
    return {
        "title": f"Valuation of a contract in {subject.portfolio.name}",
        "topic": "Valuation",
        "terms": f"Amounts in {subject.portfolio.money}",
        "answer": list(_answer(subject)),
        "body": [
            blocks.heading("Terms"),
            blocks.facts(terms_facts(subject.inputs, decimals)),
            *(block for each in outcome.exhibits for block in _exhibit(each, decimals)),
            *_checks(subject),
            *basis.limits_of(_LIMITS, outcome.warnings),
            *answer.record(subject),
        ],
    }


def _answer(subject: ContractSubject) -> Iterator[Block]:
    booking, terms, decimals = subject.booking, subject.inputs.terms, subject.decimals
    overridden = bool(booking.override)
    shown = [(booking.label, number(booking.amount, decimals), "An override" * overridden)]
    if booking.best_estimate is not None:
        shown.append(("Best estimate", number(booking.best_estimate, decimals), ""))
        shown.append(("Margin", number(booking.margin, decimals), "With the override" * overridden))
    yield blocks.figures(*shown)
    yield from answer.override(subject)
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


def _exhibit(exhibit: Exhibit, decimals: int) -> Iterator[Block]:
    workings = exhibit.workings
    yield blocks.heading(exhibit.title)
    if workings.formula:
        yield blocks.paragraph(workings.formula)
    if workings.figures:
        yield blocks.facts(_facts(workings.figures, decimals))
    for each in tables(exhibit, decimals):
        yield from blocks.table(each)
    if workings.note and not workings.table:
        yield blocks.paragraph(workings.note)
    yield from (_plot(each) for each in exhibit.plots if any(trace.x for trace in each.traces))


def _plot(plot: Plot) -> Block:
    wide, tall = (100 if kind in ("rate", "percent") else 1 for kind in (plot.across_kind, plot.up_kind))
    drawn = [
        charts.Series(each.name, [(x * wide, y * tall) for x, y in zip(each.x, each.y, strict=True)], colour)
        for each, colour in zip(plot.traces, cycle(_COLOURS), strict=False)
        if each.x
    ]
    places = sorted({x for each in drawn for x, _ in each.points})
    column = 0.7 * min((after - before for before, after in pairwise(places)), default=1.0)
    if plot.shape == "bars" and len(places) < sum(len(each.points) for each in drawn):
        column /= len(drawn)
        drawn = [_moved(each, column * (place - (len(drawn) - 1) / 2)) for place, each in enumerate(drawn)]
    return charts.plot(
        f"{plot.title} ({plot.up}{', %' * (tall > 1)})",
        [replace(each, shape=_SHAPES[plot.shape]) for each in drawn],
        plot.across + ", %" * (wide > 1),
        least_step=float(plot.across_kind == "count"),
        column=column * (plot.shape == "bars"),
    )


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
