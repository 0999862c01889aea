"""The margins with one thing changed: an assumption, the capital's basis, or reinsurance."""

from collections.abc import Sequence
from typing import Any

from portfolios.pages.charts import ACCENT, Chart, axis, plain
from portfolios.runs.showing import Shown
from valuation.exhibits import ceded
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import difference, number
from valuation.margins.sensitivities import Variant


def sensitivity_table(shown: Shown, every_method: bool = False) -> Table:
    valued, methods = shown.valued, shown.run.inputs.methods if every_method else shown.leading
    columns = [Column("Assumption", "text"), Column("Change", "text"), Column("Discounted best estimate")]
    columns += [Column(method.label, group="Margin") for method in methods.values()]
    base = [valued.discounted, *(valued.margins[key].margin for key in methods)]
    rows: list[Row] = [[Cell(each, style="strong") for each in ("As calculated", "", *base)]]
    for variant in valued.sensitivities:
        changed = [variant.discounted, *(variant.margins[key] for key in methods)]
        rows.append([variant.subject, variant.change, *map(difference, changed, base)])
    note = "Each row is the change from the first. A distribution keeps its shape, and a line its diversification."
    if shown.run.inputs.format_version == 1:
        note += " This older run charges whole years of capital, so do not rely on its margins for speed of payment."
    title = "Sensitivities of every method" if every_method else "Sensitivities"
    return Table(title, columns, rows, decimals=shown.run.decimals, note=note)


def sensitivity_charts(shown: Shown, key: str) -> list[Chart]:
    valued, method = shown.valued, shown.run.inputs.methods[key]
    of_margin = [difference(each.margins[key], valued.margins[key].margin) for each in valued.sensitivities]
    of_reserve = [difference(each.discounted, valued.discounted) for each in valued.sensitivities]
    both = [
        None if one is None or other is None else one + other for one, other in zip(of_margin, of_reserve, strict=True)
    ]
    return [
        _tornado(shown, f"Change in the margin: {method.label}", of_margin, method.hue),
        _tornado(shown, f"Change in the {method.total_name.lower()}", both, ACCENT),
    ]


def _tornado(shown: Shown, title: str, changes: list[float | None], colour: str) -> Chart:
    variants, decimals = shown.valued.sensitivities, shown.run.decimals
    bars: dict[str, Any] = {
        "type": "bar",
        "orientation": "h",
        "y": [plain(f"{each.subject}, {each.change}") for each in variants],
        "x": changes,
        "hovertext": [number(change, decimals) for change in changes],
        "hoverinfo": "y+text",
        "marker": {"color": colour, "opacity": [0.55, 1] * (len(variants) // 2)},
    }
    layout = {
        "xaxis": axis(shown.money, showgrid=True),
        "yaxis": {"autorange": "reversed", "showgrid": False},
    }
    return Chart(title, "A bar for each change of assumption", [bars], layout, 340)


def capital_table(shown: Shown) -> Table | None:
    """Of the line, or of each line standing alone."""
    everything = {key: each for key, each in shown.run.inputs.methods.items() if each.family == "Cost of capital"}
    methods = {key: each for key, each in shown.leading.items() if key in everything} or dict(
        list(everything.items())[:3]
    )
    lines = [shown.result] if shown.line else shown.lines
    if not methods or all(len(line.on_other_capital) < 2 for line in lines):
        return None

    inputs, rows = shown.run.inputs, list[Row]()
    in_currencies = bool(inputs.foreign_currencies)
    for line in lines:
        names = [line.name, inputs.money(line.currency)] if in_currencies else [line.name]
        for place, variant in enumerate(_distinct(line.on_other_capital)):
            basis, style = (variant.change, "") if place else (f"{variant.change} (chosen)", "strong")
            figures = [*names, basis, variant.capital, *(variant.margins[key] for key in methods)]
            rows.append([Cell(each, style=style) for each in figures])
    labels = ("Line", "Amounts in", "Basis") if in_currencies else ("Line", "Basis")
    columns = [*(Column(label, "text") for label in labels), Column("Capital")]
    columns += [Column(method.label, group="Undiversified margin") for method in methods.values()]
    note = "The basis often matters more than the method."
    return Table("The margin under each basis of capital", columns, rows, decimals=shown.run.decimals, note=note)


def _distinct(variants: Sequence[Variant]) -> list[Variant]:
    """A line's own ratio can be the reference company's."""
    return [variant for place, variant in enumerate(variants) if variant not in variants[:place]]


def ceded_table(shown: Shown, every_method: bool = False) -> Table | None:
    methods = shown.run.inputs.methods if every_method else shown.leading
    return ceded.headline_figures(*shown.sides, methods, shown.run.decimals) if shown.sides else None
