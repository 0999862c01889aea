"""Every method's margin, each in the others' terms."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from portfolios.pages.charts import NEUTRAL, Chart, axis, plain
from portfolios.runs.showing import Shown
from valuation.errors import NoValue
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import number, percent
from valuation.liabilities import stored_book
from valuation.margins.distributions import Distribution
from valuation.margins.equivalents import calibrated
from valuation.margins.method import Method, limits_of
from valuation.periods import in_words


def margin_table(shown: Shown, title: str, methods: Mapping[str, Method]) -> Table:
    columns = [Column("Method", "text"), Column("Parameter", "rate"), Column("Margin"), Column("Fair value")]
    columns += [Column(label, "percent") for label in ("Fair value factor", "Implied percentile")]
    columns += [Column(label, "rate") for label in ("Implied cost of capital", "Implied spread")]
    rows: list[Row] = []
    for key, method in methods.items():
        found = shown.valued.margins[key]
        name = Cell(method.label, link=shown.address("workings", shown.line, key) if shown.line else "")
        implied = found.implied_percentile, found.implied_cost_of_capital, found.implied_spread
        rows.append(
            [name, setting(method, found.setting), found.margin, found.fair_value, found.fair_value_factor, *implied]
        )
    return Table(title, columns, rows, decimals=shown.run.decimals, terms_in_rows=True)


def setting(method: Method, value: float | None) -> Cell:
    return Cell(value, limits_of(method.parameters()[method.lever])[0]) if method.lever else Cell("")


@dataclass(frozen=True)
class Family:
    name: str
    table: Table
    notes: list[str]
    span: str


def folded_families(shown: Shown) -> Iterator[Family]:
    """The methods that the portfolio does not lead with."""
    others = {key: method for key, method in shown.run.inputs.methods.items() if key not in shown.leading}
    for family in dict.fromkeys(method.family for method in others.values()):
        methods = {key: method for key, method in others.items() if method.family == family}
        amounts = [margin for key in methods if (margin := shown.valued.margins[key].margin) is not None]
        ends = [number(end(amounts), shown.run.decimals) for end in (min, max)] if amounts else ["no value"]
        notes = [*cautions(shown, methods), *changes_of_rule(shown, methods)]
        table = margin_table(shown, f"{family} methods", methods)
        yield Family(family, table, notes, " to ".join(dict.fromkeys(ends)))


def cautions(shown: Shown, methods: Mapping[str, Method]) -> list[str]:
    """Where several methods have no value for one reason, it is given once."""
    said = dict.fromkeys(each for key in methods for each in shown.valued.margins[key].cautions)
    reasons = dict.fromkeys(each.partition(" has no value: ")[2] for each in said if " has no value: " in each)
    return [*(f"A dash means that {why}" for why in reasons), *(each for each in said if " has no value: " not in each)]


def changes_of_rule(shown: Shown, methods: Mapping[str, Method]) -> Iterator[str]:
    """For a rule that replaces another, if either is among these methods."""
    margins, everything = shown.valued.margins, shown.run.inputs.methods
    for key, method in everything.items():
        if method.title or method.replaces not in everything or not {key, method.replaces} & set(methods):
            continue
        new, old, earlier = margins[key].margin, margins[method.replaces].margin, everything[method.replaces]
        if new is not None and old:
            when = "on or before" if shown.run.date >= method.in_force_from else "after"
            yield (
                f"“{method.label}” replaces “{earlier.label}” on {in_words(method.in_force_from)}, which is {when} the "
                f"valuation date. It moves the margin by {number(new - old, shown.run.decimals)}, or "
                f"{percent(new / old - 1)}."
            )


def calibrations(shown: Shown, margin: float) -> dict[str, float | str]:
    """For each method, the value of its lever that gives the margin, or why none does."""
    run = shown.run
    book = stored_book(shown.run_inputs, shown.run_result, shown.net, shown.place if shown.line else None)
    found: dict[str, float | str] = {}
    for key, method in run.inputs.methods.items():
        try:
            found[key] = calibrated(method, book, margin)
        except NoValue as why:
            found[key] = f"None does: {why}."
    return found


def calibration_table(shown: Shown, margin: float, found: Mapping[str, float | str]) -> Table:
    """After table 11.1-1 of GIRO (2006)."""
    columns = [Column("Method", "text"), Column("Parameter", "text"), Column("In this run", "rate")]
    columns += [Column("Calibrated", "rate"), Column("Remark", "text")]
    rows: list[Row] = []
    for key, method in shown.run.inputs.methods.items():
        solved, lever = found[key], method.parameters()[method.lever].title if method.lever else ""
        outcome = [None, solved] if isinstance(solved, str) else [setting(method, solved), ""]
        rows.append([method.label, lever, setting(method, shown.valued.margins[key].setting), *outcome])
    return Table(f"What gives a margin of {number(margin, shown.run.decimals)}", columns, rows, key="calibration")


def distribution_chart(shown: Shown, outcomes: Distribution) -> Chart:
    """Each method has a row of its own under the density, so that no two labels collide."""
    edges = np.linspace(outcomes.quantile(0.002), outcomes.quantile(0.998), 61)
    chances = np.diff([outcomes.probability(edge) for edge in edges.tolist()])
    density = {"x": ((edges[1:] + edges[:-1]) / 2).tolist(), "y": chances.tolist(), "yaxis": "y2", "hoverinfo": "skip"}
    found = [(method, shown.valued.margins[key]) for key, method in shown.run.inputs.methods.items()]
    found = sorted((pair for pair in found if pair[1].margin is not None), key=lambda pair: pair[1].margin or 0.0)
    marks = {
        "mode": "markers+text",
        "x": [margin.fair_value for _, margin in found],
        "y": [plain(method.label) for method, _ in found],
        "text": [percent(margin.implied_percentile) for _, margin in found],
        "textposition": "middle right",
        "cliponaxis": False,
        "hoverinfo": "x+y",
        "marker": {"size": 10, "color": [method.hue for method, _ in found]},
    }
    mean = {"type": "line", "x0": outcomes.mean, "x1": outcomes.mean, "y0": 0, "y1": 1, "yref": "paper"}
    layout: dict[str, Any] = {
        "showlegend": False,
        "margin": {"r": 40, "t": 8},
        "xaxis": axis(shown.money, hoverformat=f",.{shown.run.decimals}f"),
        "yaxis": {"domain": [0, 0.7], "type": "category", "autorange": "reversed"},
        "yaxis2": {"domain": [0.72, 1], "visible": False, "fixedrange": True},
        "shapes": [mean | {"line": {"color": NEUTRAL, "width": 1, "dash": "dot"}}],
    }
    area = density | {
        "mode": "lines",
        "fill": "tozeroy",
        "fillcolor": "#dfe5e9",
        "line": {"color": NEUTRAL, "width": 1},
    }
    summary = "Each method's fair value and percentile, under the distribution of the discounted reserve"
    return Chart("The fair values on the reserve's distribution", summary, [area, marks], layout, 180 + 21 * len(found))
