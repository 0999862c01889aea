"""An exhibit's plots as charts."""

from itertools import cycle, islice
from typing import Any

from portfolios.pages.charts import ACCENT, NEUTRAL, Chart, axis, plain
from valuation.contracts.outcome import Plot
from valuation.formatting import Kind, figure, listed

COLOURS = (ACCENT, "#c9772b", "#2e7d4f", "#7a5aa6", NEUTRAL, "#7d2430", "#7aa843", "#2f4b7c", "#d06fa0", "#6b5327")
_SHAPES: dict[str, dict[str, str]] = {
    "lines": {"type": "scatter", "mode": "lines"},
    "bars": {"type": "bar"},
    "points": {"type": "scatter", "mode": "markers"},
}
_FEW_WHOLE_STEPS = 12
_ONE_ROW_OF_KEYS = 3


def axis_title(title: str, kind: Kind, money: str) -> str:
    """An amount says its currency and unit."""
    return title if kind != "amount" else money if title == "Amount" else f"{title}, {money}"


def compares_names(plot: Plot) -> bool:
    """Whether it has one bar for each name, which is then clearer beside its bar than in a key."""
    return plot.shape == "bars" and len(plot.traces) > 1 and all(len(trace.y) == 1 for trace in plot.traces)


def chart_of(plot: Plot, money: str, decimals: int) -> Chart:
    return (_named_bars if compares_names(plot) else _on_two_axes)(plot, money, decimals)


def _named_bars(plot: Plot, money: str, decimals: int) -> Chart:
    names, amounts = [trace.name for trace in plot.traces], [trace.y[0] for trace in plot.traces]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": amounts,
        "y": list(map(plain, names)),
        "marker": {"color": list(islice(cycle(COLOURS), len(names)))},
        "hoverinfo": "y+text",
        "hovertext": [figure(amount, plot.up_kind, decimals) for amount in amounts],
    }
    layout = {
        "xaxis": _axis(plot.up, plot.up_kind, money) | {"showgrid": True},
        "yaxis": {"type": "category", "autorange": "reversed", "showgrid": False},
    }
    return Chart(plot.title, f"{plot.up} for {listed(names)}", [bars], layout, _height(plot))


def _on_two_axes(plot: Plot, money: str, decimals: int) -> Chart:
    traces = [
        _SHAPES[plot.shape]
        | {
            "name": plain(trace.name),
            "x": trace.x,
            "y": trace.y,
            "marker": {"color": colour} | ({"size": 10} if plot.shape == "points" else {}),
            "hoverinfo": "text+name",
            "hovertext": [
                f"{figure(x, plot.across_kind, decimals)}: {figure(y, plot.up_kind, decimals)}"
                for x, y in zip(trace.x, trace.y, strict=True)
            ],
        }
        for trace, colour in zip(plot.traces, cycle(COLOURS))
    ]
    steps = {x for trace in plot.traces for x in trace.x}
    whole = plot.across_kind == "count" and max(steps, default=0) - min(steps, default=0) <= _FEW_WHOLE_STEPS
    layout = {
        "showlegend": len(traces) > 1,
        "xaxis": _axis(plot.across, plot.across_kind, money) | ({"dtick": 1} if whole else {}),
        "yaxis": _axis(plot.up, plot.up_kind, money),
    }
    summary = f"{plot.up} against {plot.across.lower()}, for {listed([trace.name for trace in plot.traces])}"
    return Chart(plot.title, summary, traces, layout, _height(plot))


def _height(plot: Plot) -> int:
    return 300 if len(plot.traces) <= _ONE_ROW_OF_KEYS else 400


def _axis(title: str, kind: Kind, money: str) -> dict[str, Any]:
    return axis(title, tickformat=".2~%") if kind in ("rate", "percent") else axis(axis_title(title, kind, money))
