"""Charts for `charts.typ` to draw. Every position is a share of the plot's width or height."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from portfolios.reports.pdf.blocks import Block
from valuation.formatting import number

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


def plot(
    title: str, drawn: Sequence[Series], across: str, least_step: float = 0.0, scaled: bool = True, column: float = 0.0
) -> Block:
    """`across` names the horizontal axis, whose ticks are `least_step` apart or more. `scaled` labels the other.

    `column` is the width of one along that axis, where they are not a unit apart. The axis makes room for it.
    """
    xs, ys = zip(*(point for series in drawn for point in series.points), strict=True)
    most = 8 if max(xs) < 1e8 else 4  # Long figures need room.
    x_ticks, y_ticks = (
        _ticks(min(xs) - column / 2, max(xs) + column / 2, most, least_step),
        _ticks(min(0.0, *ys), max(0.0, *ys), 4),
    )
    x_share, y_share = _scale(list(x_ticks)), _scale(list(y_ticks))
    series = [
        {"label": each.label, "colour": each.colour, "shape": each.shape}
        | {"points": [(x_share(x), y_share(y)) for x, y in each.points]}
        for each in drawn
    ]
    return {
        "kind": "plot",
        "title": title,
        "across": across,
        "series": series,
        "zero": y_share(0.0),
        "column_width": (column or 0.7) * (x_share(1.0) - x_share(0.0)),
        "x_ticks": [(x_share(tick), text) for tick, text in x_ticks.items()],
        "y_ticks": [(y_share(tick), text) for tick, text in y_ticks.items() if scaled],
    }


def _scale(values: list[float]) -> Callable[[float], float]:
    low, span = min(values), max(values) - min(values)
    return lambda value: (value - low) / (span or 1.0)


def _ticks(low: float, high: float, most: int, least_step: float = 0.0) -> dict[float, str]:
    """Round numbers that span the range."""
    rough = max((high - low) / most, least_step) or 1.0
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * times for times in (1, 2, 5, 10, 20) if power * times >= rough)
    decimals = min(max(0, -math.floor(math.log10(step))), 6)
    return {step * n: number(step * n, decimals) for n in range(math.floor(low / step), math.ceil(high / step) + 1)}
