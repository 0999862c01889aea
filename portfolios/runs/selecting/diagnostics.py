"""Charts and tests that show how well a triangle suits the chain ladder."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from portfolios.pages.charts import ACCENT, NEUTRAL, Chart, age_axis, axis, plain, ramp
from valuation.documents import Floats
from valuation.errors import NoValue
from valuation.formatting import number
from valuation.periods import months_ended
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.diagnostics import Test, calendar_test, correlation_test, residuals
from valuation.reserving.links import Links
from valuation.reserving.triangle import as_cells
from valuation.reserving.ultimates import Ultimates
from valuation.reserving.uncertainty.mack import mack

_MOST_IN_LEGEND = 12


@dataclass(frozen=True)
class Exhibit:
    chart: Chart | None
    meaning: str
    title: str = ""


def exhibits(ladder: ChainLadder, ultimates: Ultimates, money: str, gross: Ultimates | None = None) -> list[Exhibit]:
    """With the `gross`, these are of the net side."""
    side = "net " if gross else ""
    development = _by_origin(
        f"Cumulative {side}{ladder.triangle.measure}, by origin", ladder, ladder.links.cumulative, axis(money)
    )
    meaning = "Darker lines are newer origins. The chain ladder expects them all to have the same shape."
    found = [
        Exhibit(development, meaning),
        _paid_against_incurred(ultimates),
        *([_net_against_gross(ladder, gross)] if gross else []),
        *_residuals(ladder),
        _tested("Mack's test for calendar effects", calendar_test, ladder.links, _calendar_meaning),
        _tested("Mack's test for correlated factors", correlation_test, ladder.links, _correlation_meaning),
    ]
    return sorted(found, key=lambda each: each.chart is None)


def _by_origin(title: str, ladder: ChainLadder, figures: Floats, vertical: dict[str, Any]) -> Chart:
    origins, ages = ladder.triangle.origins, ladder.triangle.ages
    traces = [
        {"name": plain(origin), "x": ages, "y": row, "mode": "lines+markers", "line": {"color": colour, "width": 1.5}}
        | {"marker": {"size": 4}}
        for origin, row, colour in zip(origins, as_cells(figures), ramp(len(origins)), strict=True)
    ]
    legend = {
        "showlegend": len(origins) <= _MOST_IN_LEGEND,
        "legend": {"orientation": "v", "x": 1.02, "y": 1, "yanchor": "top"},
    }
    return Chart(title, f"{title}, against age", traces, {"xaxis": age_axis(ages[-1]), "yaxis": vertical, **legend})


def _paid_against_incurred(ultimates: Ultimates) -> Exhibit:
    title, paid, incurred = "Paid as a share of incurred", ultimates.lead, ultimates.incurred
    if incurred is None or incurred is paid:
        return Exhibit(None, "This needs both a paid and an incurred triangle.", title)
    meaning = (
        "If newer origins lie above or below the older ones, claims are being settled or reserved differently, "
        "and the paid and incurred projections will disagree."
    )
    return Exhibit(_by_origin(title, paid, _shares(paid, incurred), axis(tickformat=".0%")), meaning)


def _net_against_gross(net: ChainLadder, gross: Ultimates) -> Exhibit:
    measure = net.triangle.measure
    title = f"Net {measure} as a share of gross"
    if (ladder := gross.ladder(measure)) is None:
        return Exhibit(None, f"This needs a gross {measure} triangle.", title)
    meaning = (
        "A quota share gives each origin a level line. Lines that fall with age point to recoveries on large claims, "
        "which a net-to-gross ratio to date understates."
    )
    return Exhibit(_by_origin(title, net, _shares(net, ladder), axis(tickformat=".0%")), meaning)


def _shares(part: ChainLadder, whole: ChainLadder) -> Floats:
    """By the origins and ages of the `part`. NaN where the whole has no amount above zero."""
    _, rows, its_rows = np.intersect1d(
        np.array(part.triangle.starts), np.array(whole.triangle.starts), return_indices=True
    )
    _, columns, its_columns = np.intersect1d(part.triangle.ages, whole.triangle.ages, return_indices=True)
    below = np.full(part.links.cumulative.shape, np.nan)
    below[np.ix_(rows, columns)] = whole.links.cumulative[np.ix_(its_rows, its_columns)]
    return part.links.cumulative / np.where(below > 0, below, np.nan)


def _residuals(ladder: ChainLadder) -> list[Exhibit]:
    try:
        found = residuals(mack(ladder))
    except NoValue as why:
        return [Exhibit(None, f"There are none: {why}.", "Residuals")]
    triangle, shown = ladder.triangle, ~np.isnan(found)
    ends = ladder.links.months_ahead[:, 1:] + months_ended(triangle.as_at)
    starts = ends - np.array(triangle.ages[1:])
    views = {
        "origin": (starts / 12, "A trend means that newer origins develop differently: try the latest ratios only."),
        "age": (
            ends - starts - np.diff(triangle.ages),
            "They should scatter evenly about zero, few of them beyond ±2.",
        ),
        "calendar period": (
            (ends - 1) // ladder.period * ladder.period / 12,
            "A run on one side points to inflation or a change in settlement.",
        ),
    }
    names = [plain(name) for name in ladder.links.link_names(shown)]
    return [
        Exhibit(_scatter(by, places[shown], found[shown], names), meaning) for by, (places, meaning) in views.items()
    ]


def _scatter(by: str, places: Floats, sizes: Floats, names: list[str]) -> Chart:
    distinct = np.unique(places)
    points = {"x": places.tolist(), "y": sizes.round(3).tolist(), "hovertext": names, "hoverinfo": "text+y"}
    means = {"x": distinct.tolist(), "y": [float(sizes[places == place].mean()) for place in distinct]}
    traces = [
        {"name": "Residual", "mode": "markers", "marker": {"color": NEUTRAL, "size": 6}, **points},
        {"name": "Mean", "mode": "lines", "line": {"color": ACCENT}, **means},
    ]
    layout = {
        "xaxis": age_axis(places.max(initial=0)) if by == "age" else axis(by.capitalize(), tickformat="~f"),
        "yaxis": axis("Standard deviations"),
    }
    return Chart(f"Residuals by {by}", f"The standardised residuals of the link ratios, by {by}", traces, layout, 260)


def _tested(title: str, test: Callable[[Links], Test], links: Links, meaning: Callable[[Test], str]) -> Exhibit:
    try:
        found = test(links)
    except NoValue as why:
        return Exhibit(None, f"It cannot be made: {why}.", title)
    sd = found.variance**0.5
    span = np.linspace(-1, 1, 81) * max(3.5 * sd, 1.1 * abs(found.statistic - found.expected))
    band = np.linspace(-1, 1, 41) * found.reach

    def curve(gaps: Floats) -> dict[str, Any]:
        return {
            "x": (found.expected + gaps).tolist(),
            "y": np.exp(-((gaps / sd) ** 2) / 2).tolist(),
            "hoverinfo": "skip",
        }

    traces = [
        {"name": "By chance", "mode": "lines", "line": {"color": NEUTRAL, "width": 1}, **curve(span)},
        {"name": "Passes", "mode": "none", "fill": "tozeroy", "fillcolor": "#dbe8ee", **curve(band)},
        {
            "name": "This triangle",
            "mode": "lines",
            "x": [found.statistic] * 2,
            "y": [0, 1.05],
            "line": {"color": ACCENT, "width": 3},
        },
    ]
    chart = Chart(
        title, "The test's statistic against what chance would give", traces, {"yaxis": {"visible": False}}, 180
    )
    return Exhibit(chart, meaning(found))


def _between(test: Test, decimals: int) -> str:
    lowest, highest = (number(test.expected + side * test.reach, decimals) for side in (-1, 1))
    return f"{number(test.statistic, decimals)}, {'within' if test.passed else 'outside'} {lowest} to {highest}"


def _calendar_meaning(test: Test) -> str:
    if test.passed:
        return f"No sign of a calendar effect: high and low ratios mix on each diagonal. Z is {_between(test, 1)}."
    return (
        f"Z is {_between(test, 1)}: diagonals differ more than chance allows, as with inflation or a change in "
        "settlement. Consider excluding those periods."
    )


def _correlation_meaning(test: Test) -> str:
    if test.passed:
        return f"No sign that one step's ratio predicts the next. T is {_between(test, 3)}."
    follows = "another high one" if test.statistic > 0 else "a low one"
    return (
        f"T is {_between(test, 3)}: a high ratio tends to be followed by {follows}, which the chain ladder ignores. "
        "The test is strict: half of all sound triangles fail it."
    )
