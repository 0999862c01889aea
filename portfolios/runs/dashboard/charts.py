"""The comparison's charts."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from portfolios.pages.charts import NEUTRAL, Chart, axis, plain
from valuation.exhibits.ceded import Sides
from valuation.formatting import number
from valuation.margins.method import Method
from valuation.results import Valued

_LIGHT, _LIGHTER = "#c5ced5", "#e4e9ed"
_DARK = "#3d4a55"


class ComparisonCharts:
    """Of a line or a total that has payments. Methods without a value are left out.

    With its `sides`, gross and net, the margins and the payments are shown on both.
    """

    def __init__(
        self, valued: Valued, methods: Mapping[str, Method], decimals: int, money: str, sides: Sides | None = None
    ) -> None:
        self.valued, self.methods, self.decimals, self.money, self.sides = valued, methods, decimals, money, sides
        found = [(method, valued.margins[key]) for key, method in methods.items()]
        self.margins = [(method, margin) for method, margin in found if margin.margin is not None]

    def all(self) -> list[Chart]:
        return [self.side_by_side(), self.bridge(), self.payments_and_capital(), self.margins_running_off()]

    def side_by_side(self) -> Chart:
        sides = dict(zip((", gross", ", net"), self.sides, strict=True)) if self.sides else {"": self.valued}
        bars = [
            self._bar(method.label + side, margin, method.hue)
            | {"marker": {"color": method.hue, "opacity": 1 if valued is self.valued else 0.5}}
            for key, method in self.methods.items()
            for side, valued in sides.items()
            if (margin := valued.margins[key].margin) is not None
        ]
        return self._bars("The margins side by side", "A bar for each method's margin", bars)

    def bridge(self) -> Chart:
        undiscounted, discounted = self.valued.undiscounted or 0.0, self.valued.discounted or 0.0
        bars, reached = list[dict[str, Any]](), 0.0
        for step in self.valued.bridge if len(self.valued.bridge) > 1 else ():
            bars.append(self._bar(step.label, step.undiscounted, _LIGHT if bars else NEUTRAL, base=reached))
            reached += step.undiscounted
        bars += [
            self._bar("Undiscounted", undiscounted, NEUTRAL),
            self._bar("Discounting", discounted - undiscounted, _LIGHT, base=undiscounted),
            self._bar("Discounted", discounted, NEUTRAL),
        ]
        for method, margin in self.margins:
            bars.append(self._bar(method.label, discounted, NEUTRAL) | {"text": None, "hoverinfo": "skip"})
            top = self._bar(method.label, margin.margin or 0.0, method.hue, base=discounted)
            fair_value = number(margin.fair_value, self.decimals)
            bars.append(
                top | {"text": [fair_value], "hovertext": [f"Margin {top['text'][0]}, fair value {fair_value}"]}
            )
        summary = "The undiscounted best estimate, less discounting, plus each method's margin"
        return self._bars("From undiscounted to fair value", summary, bars)

    def payments_and_capital(self) -> Chart:
        paid = [self._by_year("Payments in the year", self.valued.payments, _LIGHT)]
        if self.sides:
            gross, net = (side.payments for side in self.sides)
            ceded = [before - after for before, after in zip_longest(gross, net, fillvalue=0.0)]
            paid = [self._by_year("Net payments", net, _LIGHT), self._by_year("Ceded", ceded, _LIGHTER)]
        traces = [*paid, self._running_off("Capital held", self.valued.capital, _DARK)]
        layout = self._over_time() | {"barmode": "relative"}
        return Chart("Payments and capital", "Payments and capital by year", traces, layout)

    def _by_year(self, name: str, payments: Sequence[float], colour: str) -> dict[str, Any]:
        return {
            "type": "bar",
            "name": name,
            "x": [year + 0.5 for year in range(len(payments))],
            "y": payments,
            "customdata": list(range(1, len(payments) + 1)),
            "hovertemplate": f"Year %{{customdata}}: %{{y:,.{self.decimals}f}}<extra></extra>",
            "marker": {"color": colour},
        }

    def margins_running_off(self) -> Chart:
        traces = [self._running_off(method.label, margin.run_off, method.hue) for method, margin in self.margins]
        return Chart("The margins running off", "Each method's margin by year", traces, self._over_time())

    def _bars(self, title: str, summary: str, bars: list[dict[str, Any]]) -> Chart:
        """Lying down, so that names and figures fit at any width."""
        layout = {
            "showlegend": False,
            "barmode": "overlay",
            "bargap": 0.35,
            "margin": {"t": 8, "r": 12 + 7 * max((len(bar["text"][0]) for bar in bars if bar["text"]), default=0)},
            "xaxis": self._amounts() | {"showgrid": True, "nticks": 4},
            "yaxis": {"autorange": "reversed", "type": "category", "showgrid": False, "ticksuffix": " "},
        }
        return Chart(title, summary, bars, layout, max(300, 60 + 28 * len({bar["y"][0] for bar in bars})))

    def _bar(self, name: str, amount: float, colour: str, base: float = 0.0) -> dict[str, Any]:
        text = [number(amount, self.decimals)]
        return {
            "type": "bar",
            "orientation": "h",
            "y": [plain(name)],
            "x": [abs(amount)],
            "base": min(base, base + amount),
            "text": text,
            "hovertext": text,
            "hoverinfo": "y+text",
            "textposition": "outside",
            "cliponaxis": False,
            "constraintext": "none",
            "marker": {"color": colour},
        }

    def _running_off(self, name: str, amounts: Sequence[float], colour: str) -> dict[str, Any]:
        return {
            "type": "scatter",
            "mode": "lines+markers" if len(amounts) <= 30 else "lines",
            "name": plain(name),
            "y": [*amounts, 0.0],
            "line": {"color": colour, "width": 2},
            "marker": {"size": 5},
        }

    def _amounts(self) -> dict[str, Any]:
        return axis(self.money, hoverformat=f",.{self.decimals}f")

    def _over_time(self) -> dict[str, Any]:
        years = axis("Years after the valuation date", dtick=max(1, len(self.valued.payments) // 8))
        return {"showlegend": True, "xaxis": years, "yaxis": self._amounts()}
