"""An exhibit's plots as charts."""

from itertools import cycle
from typing import Any

from portfolios.pages.charts import ACCENT, NEUTRAL, Chart, axis, plain
from valuation.contracts.outcome import Plot
from valuation.formatting import Kind, figure, listed

_COLOURS = (ACCENT, "#c9772b", "#2e7d4f", "#7a5aa6", NEUTRAL, "#7d2430", "#7aa843", "#2f4b7c", "#d06fa0", "#6b5327")
_SHAPES: dict[str, dict[str, str]] = {
    "lines": {"type": "scatter", "mode": "lines"},
    "bars": {"type": "bar"},
    "points": {"type": "scatter", "mode": "markers"},
}
_FEW_WHOLE_STEPS = 12
_ONE_ROW_OF_KEYS = 3


def chart_of(plot: Plot, decimals: int) -> Chart:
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
        for trace, colour in zip(plot.traces, cycle(_COLOURS))
    ]
    steps = {x for trace in plot.traces for x in trace.x}
    whole = plot.across_kind == "count" and max(steps, default=0) - min(steps, default=0) <= _FEW_WHOLE_STEPS
    layout = {
        "showlegend": len(traces) > 1,
        "xaxis": _axis(plot.across, plot.across_kind) | ({"dtick": 1} if whole else {}),
        "yaxis": _axis(plot.up, plot.up_kind),
    }
    summary = f"{plot.up} against {plot.across.lower()}, for {listed([trace.name for trace in plot.traces])}"
    return Chart(plot.title, summary, traces, layout, height=300 if len(traces) <= _ONE_ROW_OF_KEYS else 400)


def _axis(title: str, kind: Kind) -> dict[str, Any]:
    return axis(title, tickformat=".2~%") if kind in ("rate", "percent") else axis(title)
