"""The formula that the regulators' cost-of-capital margins share."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from valuation.documents import Floats
from valuation.margins.liability import Liability
from valuation.margins.method import Method, parameter
from valuation.workings import Figure, Series, Workings


def cost_parameter(default: float | None) -> Any:
    return parameter(default, "Cost of capital", "rate", 0, 1, "The yearly charge on capital, over risk-free.")


def first_year_parameter(default: int) -> Any:
    return parameter(default, "Years not charged", "count", 0, 100, "0 charges the capital held from today.")


def lag_parameter(default: int) -> Any:
    return parameter(default, "Lag in years", "count", 0, 1, "1 pays each charge at its year's end, 0 at its start.")


class CostOfCapital(Method):
    """margin = c · Σ_{t ≥ t0} K_t · d(t + lag)."""

    lever = "cost"

    cost: float
    first_year: int = first_year_parameter(0)
    lag: int = lag_parameter(1)

    def margin(self, liability: Liability) -> float:
        return float(self._charges(liability.capital) @ self._discount(liability))

    def run_off(self, liability: Liability) -> Floats:
        """The same formula applied afresh at each year's start, at the forward rates."""
        capital, discount = liability.capital, self._discount(liability)
        held = [self._charges(capital[t:]) @ discount[t:] for t in range(len(capital))]
        return np.array(held) / liability.discount[:-1]

    def cautions(self, liability: Liability) -> Iterator[str]:
        if liability.capital.any() and not liability.capital[self.first_year :].any():
            yield (
                f"The {self.name} margin is zero: it charges only for capital held after year {self.first_year}, "
                "and by then nothing is left to pay."
            )

    def workings(self, liability: Liability) -> Workings:
        charges, discount = self._charges(liability.capital), self._discount(liability)
        when = f"d(t+{self.lag})" if self.lag else "d(t)"
        return Workings(
            formula=f"margin = c × Σ K(t) × {when}, summed from t = {self.first_year}",
            figures=(
                Figure(label="Cost of capital, c", value=self.setting(liability), kind="rate"),
                Figure(label="Opening capital, K(0)", value=liability.capital[0]),
                Figure(label="Margin", value=self.margin(liability)),
            ),
            table=(
                Series.of("Time", "t", range(len(charges)), "count"),
                Series.of("Discounted reserve", "DBE(t)", liability.run_off),
                Series.of("Capital", "K(t)", liability.capital),
                Series.of("Charge", "c × K(t)", charges, summed=True),
                Series.of("Discount factor", when, discount, "factor"),
                Series.of("Present value", "charge × factor", charges * discount, summed=True),
            ),
        )

    def _charges(self, capital: Floats) -> Floats:
        return self.cost * capital * (np.arange(len(capital)) >= self.first_year)

    def _discount(self, liability: Liability) -> Floats:
        return liability.discount[self.lag : self.lag + len(liability.capital)]
