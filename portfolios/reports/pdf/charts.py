"""Charts for `charts.typ` to draw. Every position is a share of the plot's width or height."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from portfolios.reports.pdf.blocks import Block
from valuation.formatting import Kind, number, percent

LIGHT, DARK, OVERRIDE = "#c5ced5", "#3d4a55", "#8a5a00"
RISE, FALL = "#dba36f", "#7fb0c4"


@dataclass(frozen=True)
class Bar:
    label: str
    amount: float
    colour: str
    base: float = 0.0
    strong: bool = False


@dataclass(frozen=True)
class Series:
    """`shape` is line, points, columns, area or mark: a mark is an upright line at its one point."""

    label: str
    points: Sequence[tuple[float, float]]
    colour: str
    shape: str = "line"


@dataclass(frozen=True)
class Axis:
    title: str
    kind: Kind = "amount"
    from_zero: bool = True


def bars(title: str, drawn: Sequence[Bar], decimals: int) -> Block:
    share = _scale([0.0, *(end for bar in drawn for end in (bar.base, bar.base + bar.amount))])
    rows = [
        {
            "label": bar.label,
            "ends": sorted((share(bar.base), share(bar.base + bar.amount))),
            "text": number(bar.amount, decimals),
            "colour": bar.colour,
            "strong": bar.strong,
        }
        for bar in drawn
    ]
    return {"kind": "bars", "title": title, "zero": share(0.0), "bars": rows}


def plot(title: str, drawn: Sequence[Series], across: Axis, up: Axis | None, column: float = 0.0) -> Block:
    """Without `up`, that axis has no scale. `column` is the width of one, where they stand about whole numbers."""
    xs, ys = zip(*(point for series in drawn for point in series.points), strict=True)
    ends = (round(min(xs)), round(max(xs))) if column else (min(xs), max(xs))
    x_ticks = _ticks(*ends, 8 if max(xs) < 1e8 else 4, across)  # Long figures need room.
    heights = (*ys, 0.0) if up is None or up.from_zero else ys
    y_ticks = _ticks(min(heights), max(heights), 4, up or Axis(""))
    x_share, y_share = _scale([*x_ticks, min(xs) - column, max(xs) + column]), _scale(list(y_ticks))
    series = [
        {"label": each.label, "colour": each.colour, "shape": each.shape}
        | {"points": [(x_share(x), y_share(y)) for x, y in each.points]}
        for each in drawn
    ]
    return {
        "kind": "plot",
        "title": title,
        "across": across.title,
        "up": up.title if up else "",
        "series": series,
        "zero": y_share(0.0),
        "column_width": (column or 0.7) * (x_share(1.0) - x_share(0.0)),
        "x_ticks": [(x_share(tick), text) for tick, text in x_ticks.items()],
        "y_ticks": [(y_share(tick), text) for tick, text in y_ticks.items() if up],
    }


def _scale(values: list[float]) -> Callable[[float], float]:
    low, span = min(values), max(values) - min(values)
    return lambda value: (value - low) / (span or 1.0)


def _ticks(low: float, high: float, most: int, axis: Axis) -> dict[float, str]:
    """Round numbers that span the range."""
    if math.isclose(low, high, rel_tol=1e-6):
        low, high = min(low, 0.0), max(high, 0.0)
    rough = max((high - low) / most, float(axis.kind == "count")) or 1.0
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * times for times in (1, 2, 5, 10, 20) if power * times >= rough)
    write, shown = (percent, 100 * step) if axis.kind in ("rate", "percent") else (number, step)
    decimals = min(max(0, -math.floor(math.log10(shown) + 1e-9)), 6)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return {step * n: write(step * n, decimals) for n in range(first, last + 1)}
