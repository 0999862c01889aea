"""The straw-man of the GIRO Risk Margin Working Party (2006), section 9.4."""

import numpy as np

from valuation.errors import NoValue
from valuation.margins.cost_of_capital import OnConstantRatio
from valuation.margins.liability import Liability
from valuation.solving import root
from valuation.workings import Figure, Series, Workings


def margin_ratio(liability: Liability, spread: float) -> float:
    """m = k(DBE/DBE^x − 1), which lets the acquirer earn risk-free plus `spread` on its capital."""
    if liability.best_estimate <= 0 or liability.capital_ratio == 0:
        return 0.0
    at_target_return = liability.value_at(spread)
    if at_target_return <= 0:
        raise NoValue("at the target return the payments are worth nothing or less, so no margin can earn it")
    return liability.capital_ratio * (liability.value_at(0) / at_target_return - 1)


class StrawMan(OnConstantRatio):
    key = "straw_man"
    name = "Straw-man"
    summary = "GIRO (2006): the margin at which a reference company would earn its target return on the run-off."
    order = 10
    colour = "#17607d"

    def margin(self, liability: Liability) -> float:
        return self._ratio(liability) * max(liability.best_estimate, 0.0)

    def workings(self, liability: Liability) -> Workings:
        margin, at_target_return = self.margin(liability), liability.value_at(self.setting(liability))
        return Workings(
            formula="margin = m × DBE, where m = k × (DBE ÷ DBEˣ − 1) and DBEˣ is discounted at risk-free plus e",
            figures=(
                *self._basis(liability),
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
        if capital == 0 or liability.best_estimate <= 0:
            return None
        releases = (self._ratio(liability) + liability.capital_ratio) * flows.amounts
        targets = liability.spots + self.setting(liability)
        lowest, highest = (1 + targets.min()) * 0.98 - 1, (1 + targets.max()) * 1.02 - 1
        return root(lambda rate: releases @ (1 + rate) ** -flows.times - capital, lowest, highest)

    def _ratio(self, liability: Liability) -> float:
        return margin_ratio(liability, self.setting(liability))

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
