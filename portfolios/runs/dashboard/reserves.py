"""The chart of a line's simulated reserve."""

from typing import Any

from portfolios.pages.charts import ACCENT, NEUTRAL, Chart, axis
from valuation.reserving.uncertainty.summaries import Bootstrapped, Summary


def histogram(simulated: Bootstrapped, money: str, decimals: int) -> Chart:
    def bars(name: str, summary: Summary, colour: str) -> dict[str, Any]:
        width = (summary.highest - summary.lowest) / len(summary.counts)
        middles = [summary.lowest + width * (place + 0.5) for place in range(len(summary.counts))]
        return {
            "type": "bar",
            "name": name,
            "x": middles,
            "y": summary.counts,
            "opacity": 0.65,
            "marker": {"color": colour},
        }

    traces = [bars("Undiscounted", simulated.undiscounted, NEUTRAL), bars("Discounted", simulated.discounted, ACCENT)]
    layout = {
        "barmode": "overlay",
        "bargap": 0,
        "xaxis": axis(money, hoverformat=f",.{decimals}f"),
        "yaxis": axis("Simulations"),
    }
    return Chart(
        "The simulated reserve", "A histogram of the reserve, undiscounted and discounted", traces, layout, 340
    )
