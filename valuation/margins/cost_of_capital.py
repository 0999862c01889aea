"""What the cost-of-capital margins share: a target return, a constant ratio, and the regulators' one formula."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from valuation.documents import Floats
from valuation.margins.liability import Liability, padded
from valuation.margins.method import Method, parameter
from valuation.workings import Figure, Series, Workings

NOT_NET = "The Solvency margins are defined net of reinsurance, and these figures are gross."


def cost_parameter(default: float) -> Any:
    return parameter(default, "Cost of capital", "rate", 0, 1, "The yearly charge on capital, over risk-free.")


def spread_parameter() -> Any:
    return parameter(None, "Cost of capital", "rate", 0, 1, "Blank takes the reference company's target return.")


def first_year_parameter(default: int) -> Any:
    return parameter(default, "Years not charged", "count", 0, 100, "0 charges the capital held from today.")


def lag_parameter(default: int) -> Any:
    return parameter(default, "Lag in years", "count", 0, 1, "1 pays each charge at its year's end, 0 at its start.")


def decay_parameter(default: float) -> Any:
    return parameter(default, "Time factor, λ", "factor", 0, 1, "Year t's charge is weighted by λ to the power t.")


def floor_parameter(default: float) -> Any:
    return parameter(default, "Its floor", "factor", 0, 1, "The least that the weight falls to.")


class OnConstantRatio(Method):
    """A margin that rests on one capital ratio, k, and the target return over risk-free, e."""

    family = "Cost of capital"
    lever = "spread"

    spread: float | None = spread_parameter()

    def setting(self, liability: Liability) -> float:
        return liability.spread if self.spread is None else self.spread

    def cautions(self, liability: Liability) -> Iterator[str]:
        if liability.best_estimate > 0 and not liability.holds_a_constant_ratio:
            yield (
                "This line's capital does not run off in step with its reserve. The straw-man, and other margins "
                "that take one capital ratio, hold the opening one throughout."
            )

    def _basis(self, liability: Liability) -> tuple[Figure, ...]:
        return (
            Figure(label="Cost of capital over risk-free, e", value=self.setting(liability), kind="rate"),
            Figure(label="Capital ratio, k", value=liability.capital_ratio, kind="percent"),
            Figure(label="Discounted best estimate, DBE", value=liability.best_estimate),
        )


class CostOfCapital(Method):
    """margin = Σ_{t ≥ t0} c(1 + g)^t · max(λ^t, floor) · K_t · d(t + lag)."""

    family = "Cost of capital"
    lever = "cost"

    cost: float | None
    first_year: int = first_year_parameter(0)
    lag: int = lag_parameter(1)
    decay: float = decay_parameter(1.0)
    floor: float = floor_parameter(0.0)
    growth: float = parameter(0.0, "Growth of the cost", "percent", -0.5, 1, "A year, as the claims age (GIRO 9.5).")

    def setting(self, liability: Liability) -> float:
        return liability.spread if self.cost is None else self.cost

    def margin(self, liability: Liability) -> float:
        liability = self._as_defined(liability)
        return self._value(liability, self._charges(liability), 0)

    def run_off(self, liability: Liability) -> Floats:
        """The same formula applied afresh at each year's start, at the forward rates."""
        liability = self._as_defined(liability)
        charges = self._charges(liability)
        return np.array([self._value(liability, charges, t) for t in range(len(charges))]) / liability.discount[:-1]

    def cautions(self, liability: Liability) -> Iterator[str]:
        if self.first_year and liability.capital.any() and not liability.capital[self.first_year :].any():
            yield (
                f"The {self.label} margin is zero: it charges only for capital held after year {self.first_year}, "
                "and by then nothing is left to pay."
            )

    def workings(self, liability: Liability) -> Workings:
        liability = self._as_defined(liability)
        capital, years = self._capital(liability), len(liability.capital)
        charges, discount = self._charges(liability) * self._weights(years), self._discount(liability)
        when = f"d(t+{self.lag})" if self.lag else "d(t)"
        weight = " × (1 + g)^t" * bool(self.growth) + " × max(λ^t, floor)" * (self.decay < 1)
        return Workings(
            formula=f"margin = Σ c{weight} × K(t) × {when}, summed from t = {self.first_year}",
            figures=(
                Figure(label="Cost of capital, c", value=self.setting(liability), kind="rate"),
                Figure(label="Opening capital, K(0)", value=liability.capital[0]),
                Figure(label="Margin", value=self.margin(liability)),
            ),
            table=(
                Series.of("Time", "t", range(years), "count"),
                Series.of("Discounted reserve", "DBE(t)", padded(liability.run_off, years)),
                Series.of(self.capital_name, "K(t)", capital),
                Series.of("Charge", f"c{weight} × K(t)", charges, summed=True),
                Series.of("Discount factor", when, discount, "factor"),
                Series.of("Present value", "charge × factor", charges * discount, summed=True),
            ),
        )

    def _as_defined(self, liability: Liability) -> Liability:
        return liability

    def _capital(self, liability: Liability) -> Floats:
        return liability.capital

    def _charges(self, liability: Liability) -> Floats:
        charges = self.setting(liability) * self._capital(liability)
        return charges * (1 + self.growth) ** np.arange(len(charges)) if self.growth else charges

    def _weights(self, years: int) -> Floats:
        return _time_weights(years, self.decay, self.floor, self.first_year)

    def _discount(self, liability: Liability) -> Floats:
        return liability.discount[self.lag : self.lag + len(liability.capital)]

    def _value(self, liability: Liability, charges: Floats, start: int) -> float:
        return float((charges * self._discount(liability))[start:] @ self._weights(len(charges) - start))


@lru_cache(maxsize=4096)
def _time_weights(years: int, decay: float, floor: float, first_year: int) -> Floats:
    t = np.arange(years)
    return np.maximum(decay**t, floor) * (t >= first_year)


class Solvency(CostOfCapital):
    """Defined net of reinsurance, on the basic risk-free curve."""

    capital_name = "SCR"
    total_name = "Technical provisions"

    def _as_defined(self, liability: Liability) -> Liability:
        return liability.on_basic_curve

    def cautions(self, liability: Liability) -> Iterator[str]:
        yield from super().cautions(liability)
        if not liability.net:
            yield NOT_NET
        if liability.curve.volatility_adjusted:
            yield "The Solvency margins are defined on the basic curve, and this one holds a volatility adjustment."
        if liability.illiquidity:
            yield "The Solvency margins leave out the curve's illiquidity premium."
