"""The parts of a report that set out the run's margins."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from portfolios.pages.charts import ACCENT, NEUTRAL
from portfolios.reports.pdf import blocks
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.pdf.charts import DARK, LIGHT, OVERRIDE, Axis, Bar, Series, bars, plot
from portfolios.reports.subject import Subject
from portfolios.runs.dashboard import allocation, methods, tables, variants
from portfolios.runs.showing import Shown
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import difference, number, percent
from valuation.margins.distributions import Distribution
from valuation.margins.method import Method
from valuation.review.submission import BookedBasis

_LEVELS = (0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 0.95, 0.995)
_YEARS = Axis("Years after the valuation date", "count")
_SYMBOLS = (
    "DBE and UBE are the discounted and undiscounted best estimates. K(t) is the capital held at time t, k the capital "
    "ratio, c and e costs of capital over risk-free, and d(t) the discount factor. P is a payment at time τ, and s its "
    "spot rate."
)

A_MODELS_FIGURE = (
    "A percentile is a model's figure, and such models have tended to understate the spread of real outcomes "
    "(Meyers 2015)."
)


def _scope(subject: Subject) -> str:
    """For the sections that show the methods' own figures, on one side and one basis's curves."""
    shown, said = subject.shown, ""
    if subject.contents.has_net:
        said += f" The figures are {'net' if shown.net else 'gross'} of reinsurance."
    if subject.run.result.on_bases and shown.basis:
        said += f" They are on the curves of {shown.basis}."
    return said + _before_overrides(subject)


def _before_overrides(subject: Subject) -> str:
    overridden = [basis for basis in subject.contents.bases if basis.booking.override]
    booked = [f"{_booked(basis, subject.decimals)} is booked." for basis in overridden]
    return f" The margins here are the methods' own. {' '.join(booked)}" if booked else ""


def _titled(subject: Subject, view: Shown, title: str) -> str:
    side = f", {'net' if view.net else 'gross'}" if subject.contents.has_net else ""
    return f"{view.basis}: {title[0].lower()}{title[1:]}{side}" if view.basis else title + side


def _booked(basis: BookedBasis, decimals: int) -> str:
    amount = number(basis.booking.amount, decimals)
    whose = f"On {basis.name}, the" if basis.name else "The"
    return f"{whose} {basis.words.margin.lower()} of {amount}{' (an override)' if basis.booking.override else ''}"


def compared(subject: Subject) -> Iterator[Block]:
    shown, booking, everything = subject.shown, subject.booking, subject.run.inputs.methods
    yield blocks.heading("Methods compared")
    yield blocks.paragraph("Each method prices the risk in the same payments." + _scope(subject))
    yield from side_by_side(subject, "The margins side by side", everything)
    every = methods.margin_table(shown, "What each method gives", everything)
    rows = [
        [Cell(_name(subject, key), style="strong" if booking and key == booking.method else ""), *row[1:]]
        for key, row in zip(everything, every.rows, strict=True)
    ]
    notes = [*methods.cautions(shown, everything), *methods.changes_of_rule(shown, everything)]
    yield from blocks.table(replace(every, rows=rows, note=" ".join(notes)))
    if len(shown.lines) > 1 and not shown.basis:
        yield from blocks.table(tables.by_line(shown))
    for view in subject.views:
        if view.booked and len(view.lines) > 1 and view.run.inputs.correlation:
            title = _titled(subject, view, f"Diversification by line, by {everything[view.booked].label}")
            yield from blocks.table(replace(allocation.by_line(view, view.booked), title=title))
    yield from blocks.table(variants.ceded_table(shown))
    yield from blocks.table(variants.capital_table(shown))
    yield from _explained(subject)


def _explained(subject: Subject) -> Iterator[Block]:
    yield blocks.heading("The leading methods", 2)
    for key, method in subject.shown.leading.items():
        yield blocks.paragraph(f"{method.label}. {method.summary}")
        by_line = (line.margins[key].workings for line in subject.shown.lines)
        if len(formulas := {workings.formula for workings in by_line if workings}) == 1:
            yield blocks.formula(formulas.pop())
    yield blocks.paragraph(_SYMBOLS)


def _name(subject: Subject, key: str) -> str:
    label, booking = subject.run.inputs.methods[key].label, subject.booking
    if booking is None or key != booking.method:
        return label
    return f"{label} ({'before the override' if booking.override else 'booked'})"


def side_by_side(subject: Subject, title: str, chosen: Mapping[str, Method]) -> Iterator[Block]:
    booking = subject.booking
    drawn = [Bar("Booked (an override)", booking.amount, OVERRIDE, strong=True)] if booking and booking.override else []
    for key, method in chosen.items():
        if (margin := subject.shown.total.margins[key].margin) is not None:
            booked = bool(booking and key == booking.method and not booking.override)
            drawn.append(Bar(_name(subject, key), margin, method.hue, strong=booked))
    if drawn:
        yield bars(title, drawn, subject.decimals)


def factors(subject: Subject) -> Iterator[Block]:
    yield blocks.heading("Fair value factors")
    yield blocks.paragraph(
        "A negative factor means that discounting takes off more than the margin adds." + _scope(subject)
    )
    yield from blocks.table(tables.factors_by_line(subject.shown))


def run_off(subject: Subject) -> Iterator[Block]:
    first, money = subject.views[0], Axis(subject.portfolio.money)
    if not (total := first.total).payments:
        return
    yield blocks.heading("Run-off")
    yield blocks.paragraph("The margin is released as the claims are paid." + _before_overrides(subject))
    paid = Series("Payments in the year", [(n + 0.5, each) for n, each in enumerate(total.payments)], LIGHT, "columns")
    capital = [_running_off("Capital held", total.capital, DARK)] if total.capital else []
    yield plot(_titled(subject, first, "Payments and capital"), [paid, *capital], _YEARS, money)
    if len(held := _held(first)) > 1:
        drawn = [_running_off(_name(subject, key), amounts, first.leading[key].hue) for key, amounts in held.items()]
        yield plot(_titled(subject, first, "The margins running off"), drawn, _YEARS, money)
    for view in subject.views:
        yield from blocks.table(_year_by_year(view, _titled(subject, view, "Year by year"), subject.decimals))


def _held(view: Shown) -> dict[str, Sequence[float]]:
    margins = view.total.margins
    return {key: margins[key].run_off for key in view.leading if margins[key].run_off}


def _year_by_year(view: Shown, title: str, decimals: int) -> Table:
    total, held = view.total, _held(view)
    opening = {"Discounted best estimate": total.run_off}
    if not view.basis:
        opening["Capital"] = total.capital
    elif (method := view.leading[view.booked]).family == "Cost of capital":
        opening[method.capital_name] = total.capital
    columns = [Column("Year", "text"), Column("Payments in the year")]
    columns += [Column(label, group="At its start") for label in opening]
    columns += [Column(view.leading[key].label, group="Margin at its start") for key in held]
    rows = _by_year(list(zip_longest(total.payments, *opening.values(), *held.values())), decimals)
    return Table(title, columns, rows, [["Total", total.undiscounted, *[""] * (len(columns) - 2)]], decimals)


def _by_year(years: Sequence[Sequence[float | None]], decimals: int) -> list[Row]:
    """Each has its payments, then figures at its start. The last years go in one row, if they round to nothing."""
    rows: list[Row] = [[str(year), *figures] for year, figures in enumerate(years, 1)]
    shown = max((at for at, year in enumerate(years, 1) if any(round(each or 0, decimals) for each in year)), default=1)
    if len(later := years[shown:]) < 2:
        return rows
    return [*rows[:shown], [f"{shown + 1} and later", sum(year[0] or 0 for year in later), *later[0][1:]]]


def _running_off(label: str, amounts: Sequence[float], colour: str) -> Series:
    return Series(label, list(enumerate([*amounts, 0.0])), colour)


def sensitivities(subject: Subject) -> Iterator[Block]:
    if not subject.shown.total.sensitivities:
        return
    yield blocks.heading("Sensitivities")
    yield blocks.paragraph("One assumption is changed at a time." + _before_overrides(subject))
    if len(subject.views) == 1:
        yield from _tornado(subject, subject.views[0])
    for view in subject.views:
        title = _titled(subject, view, "Change in the best estimate and the margin")
        yield from blocks.table(replace(variants.sensitivity_table(view), title=title))


def _tornado(subject: Subject, view: Shown) -> Iterator[Block]:
    (key, method), total = next(iter(view.leading.items())), view.total
    changes = [(each, difference(each.margins[key], total.margins[key].margin)) for each in total.sensitivities]
    if drawn := [Bar(f"{each.subject}, {each.change}", change, method.hue) for each, change in changes if change]:
        yield bars(_titled(subject, view, f"Change in the margin, by {_name(subject, key)}"), drawn, subject.decimals)


def percentile(subject: Subject) -> Iterator[Block]:
    outcomes, decimals = subject.shown.total.outcomes, subject.decimals
    yield blocks.heading("Implied percentile")
    if outcomes is None:
        yield blocks.paragraph(
            "There is no implied percentile, since the reserve has no distribution. One comes from a triangle, or from "
            "a coefficient of variation entered for each line."
        )
        return
    for basis in subject.contents.bases:
        if basis.booking.implied_percentile is not None:
            yield blocks.paragraph(_percentile_of(basis, decimals))
    yield blocks.paragraph(f"The percentiles are of {outcomes.source}. {A_MODELS_FIGURE}")
    if outcomes.sd:
        mean = Series("Discounted best estimate", [(outcomes.mean, 0.0)], NEUTRAL, "mark")
        title = _titled(subject, subject.views[0], "The distribution of the discounted reserve")
        yield plot(title, [_density(outcomes), mean, *_marks(subject)], Axis(subject.portfolio.money), None)
    for view in subject.views:
        if its := view.total.outcomes:
            yield from blocks.table(_other_percentiles(its, _titled(subject, view, "Other percentiles"), decimals))


def _other_percentiles(outcomes: Distribution, title: str, decimals: int) -> Table:
    amounts = [outcomes.quantile(level) for level in _LEVELS]
    rows: list[Row] = [["Discounted reserve", *amounts], ["Margin", *(each - outcomes.mean for each in amounts)]]
    columns = [Column("Percentile", "text"), *(Column(percent(level)) for level in _LEVELS)]
    note = "Read from the stored distribution, so a method's own figure may differ slightly."
    return Table(title, columns, rows, decimals=decimals, note=note)


def _percentile_of(basis: BookedBasis, decimals: int) -> str:
    said = (
        f"{_booked(basis, decimals)} has an implied percentile "
        f"of {percent(basis.booking.implied_percentile)}: the modelled chance that the discounted {basis.booking.side} "
        f"payments come to no more than the {basis.words.total.lower()}."
    )
    return said if basis.regime == "solvency2" else f"{said} This is the confidence level of IFRS 17, paragraph 119."


def _density(outcomes: Distribution) -> Series:
    edges = np.linspace(outcomes.quantile(0.002), outcomes.quantile(0.998), 41)
    chances = np.diff([outcomes.probability(edge) for edge in edges.tolist()])
    middles = (edges[1:] + edges[:-1]) / 2
    return Series("", list(zip(middles.tolist(), chances.tolist(), strict=True)), ACCENT, "area")


def _marks(subject: Subject) -> Iterator[Series]:
    booking = subject.booking
    if booking and booking.override:
        label = f"Booked (an override), {percent(booking.implied_percentile)}"
        yield Series(label, [(booking.fair_value, 0.0)], OVERRIDE, "mark")
    for key, method in subject.views[0].leading.items():
        if (found := subject.shown.total.margins[key]).fair_value is not None:
            label = f"{_name(subject, key)}, {percent(found.implied_percentile)}"
            yield Series(label, [(found.fair_value, 0.0)], method.hue, "mark")
