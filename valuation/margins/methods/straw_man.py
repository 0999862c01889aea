"""The straw-man of the GIRO Risk Margin Working Party (2006), section 9.4."""

from collections.abc import Iterator

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.errors import NoValue
from valuation.margins.liability import Liability
from valuation.margins.method import Method, parameter
from valuation.solving import root
from valuation.workings import Figure, Series, Workings


def margin_ratio(flows: CashFlows, curve: Curve, capital_ratio: float, spread: float) -> float:
    """m = k(DBE/DBE^x − 1), which lets the acquirer earn risk-free plus `spread` on its capital."""
    best_estimate = flows.present_value(curve)
    if best_estimate <= 0 or capital_ratio == 0:
        return 0.0
    at_target_return = flows.present_value(curve.shifted(spread))
    if at_target_return <= 0:
        raise NoValue("at the target return the payments are worth nothing or less, so no margin can earn it")
    return capital_ratio * (best_estimate / at_target_return - 1)


class StrawMan(Method):
    key = "straw_man"
    name = "Straw-man"
    summary = "GIRO (2006): the margin at which a reference company would earn its target return on the run-off."
    lever = "spread"
    order = 10
    colour = "#17607d"

    spread: float | None = parameter(
        None, "Cost of capital", "rate", 0, 1, "Over risk-free. Blank takes the reference company's target return."
    )

    def setting(self, liability: Liability) -> float:
        return liability.spread if self.spread is None else self.spread

    def margin(self, liability: Liability) -> float:
        return self._ratio(liability) * max(liability.best_estimate, 0.0)

    def run_off(self, liability: Liability) -> Floats:
        return self._ratio(liability) * liability.run_off

    def cautions(self, liability: Liability) -> Iterator[str]:
        if liability.best_estimate > 0 and (liability.run_off < 0).any():
            yield "The straw-man holds its capital ratio constant, also in years when the reserve is negative."

    def workings(self, liability: Liability) -> Workings:
        spread, margin = self.setting(liability), self.margin(liability)
        at_target_return = liability.flows.present_value(liability.curve.shifted(spread))
        return Workings(
            formula="margin = m × DBE, where m = k × (DBE ÷ DBEˣ − 1) and DBEˣ is discounted at risk-free plus e",
            figures=(
                Figure(label="Cost of capital over risk-free, e", value=spread, kind="rate"),
                Figure(label="Capital ratio, k", value=liability.capital_ratio, kind="percent"),
                Figure(label="Discounted best estimate, DBE", value=liability.best_estimate),
                Figure(label="At the target return, DBEˣ", value=at_target_return),
                Figure(label="Margin ratio, m", value=self._ratio(liability), kind="percent"),
                Figure(label="Margin", value=margin),
                Figure(label="Fair value", value=liability.best_estimate + margin),
                Figure(label="Capital committed", value=liability.capital[0]),
                Figure(label="Internal rate of return", value=self.return_on_capital(liability), kind="percent"),
            ),
            table=self._table(liability),
            note="The layout of table 9.8.2 of GIRO (2006). The rate of return is solved from the dated releases.",
        )

    def return_on_capital(self, liability: Liability) -> float | None:
        """The yearly rate at which the releases, (m + k) times each payment, are worth the capital put in."""
        flows, capital = liability.flows, liability.capital[0]
        if capital == 0:
            return None
        releases = (self._ratio(liability) + liability.capital_ratio) * flows.amounts
        targets = liability.curve.shifted(self.setting(liability)).spot(flows.times)
        lowest, highest = (1 + targets.min()) * 0.98 - 1, (1 + targets.max()) * 1.02 - 1
        return root(lambda rate: releases @ (1 + rate) ** -flows.times - capital, lowest, highest)

    def _ratio(self, liability: Liability) -> float:
        return margin_ratio(liability.flows, liability.curve, liability.capital_ratio, self.setting(liability))

    def _table(self, liability: Liability) -> tuple[Series, ...]:
        flows, m = liability.flows, self._ratio(liability)
        k = liability.capital_ratio if liability.best_estimate > 0 else 0.0
        paid, reserve = flows.by_year(), np.append(liability.run_off, 0.0)
        fund, released = (1 + m + k) * reserve, (m + k) * paid
        earned = np.diff(fund) + paid + released
        discounted = flows.by_year(liability.curve.discount(flows.times))
        return (
            Series.of("Year end", "", range(len(reserve)), "count"),
            Series.of("Claims paid", "A", [None, *paid], summed=True),
            Series.of("Claims discounted", "B", [None, *discounted], summed=True),
            Series.of("Discounted reserve", "C", reserve),
            Series.of("Capital required", "D = k × C", k * reserve),
            Series.of("Margin", "E = m × C", m * reserve),
            Series.of("Funds over the reserve", "F = D + E", (m + k) * reserve),
            Series.of("Total fund", "G = C + F", fund),
            Series.of("Return on the fund", "H, at risk-free", [None, *earned], summed=True),
            Series.of("Funds released", "I = G₋₁ + H − A − G", [-k * reserve[0], *released], summed=True),
        )
