"""Becker's measures of risk, by his formula numbers, each from figures by path or by shift of the curve."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil

import numpy as np

from valuation.contracts.annuity.projection import Accounts
from valuation.contracts.annuity.terms import AnnuityTerms
from valuation.documents import Floats


@dataclass(frozen=True)
class Distribution:
    lowest: float | None = None
    mean: float | None = None
    highest: float | None = None
    deviation: float | None = None
    skewness: float | None = None
    kurtosis: float | None = None


def distribution(values: Floats) -> Distribution:
    """The kurtosis is the excess over a normal distribution's."""
    if not len(values):
        return Distribution()
    lowest, mean, highest = float(values.min()), float(values.mean()), float(values.max())
    if highest - lowest <= 1e-10 * abs(mean):
        return Distribution(lowest, mean, highest, 0.0)
    deviation = float(values.std())
    scores = (values - mean) / deviation
    return Distribution(lowest, mean, highest, deviation, float((scores**3).mean()), float((scores**4).mean() - 3))


def risk_adjusted(values: Floats, tolerance: float) -> float:
    """The sure amount with the same exponential utility. It is measured from the worst path, so cannot overflow."""
    worst = values.min()
    return float(worst - tolerance * np.log(np.exp((worst - values) / tolerance).mean()))


def duration_and_convexity(values: Mapping[float, float], shift: float) -> tuple[float | None, float | None]:
    """Formulas 6 and 7. They have no meaning unless the value is above 0."""
    down, value, up = values[-shift], values[0.0], values[shift]
    if value <= 0:
        return None, None
    return (down - up) / (2 * shift * value), (up - 2 * value + down) / (shift**2 * value)


def capital(terms: AnnuityTerms, accounts: Accounts, rates: Floats) -> float:
    """Formulas 20 and 21, at the comfort level. The income leaves out the required surplus's share of the return."""
    after_tax = 1 - terms.tax_rate
    on_surplus = (accounts.coupons + accounts.gains)[1:] * terms.required_surplus / (1 + terms.required_surplus)
    present = (accounts.net_income[1:] - after_tax * on_surplus) / np.cumprod(1 + after_tax * rates, axis=0)
    needed = np.sort(np.maximum(-np.cumsum(present, axis=0).min(axis=0), 0))
    return float(needed[ceil(round(terms.comfort_level * len(needed), 6)) - 1])


@dataclass(frozen=True)
class ValueAdded:
    """Formulas 23 to 27, over one year."""

    opening: float
    earnings: float
    closing: float
    cost_of_capital: float

    @property
    def income(self) -> float:
        return self.earnings + self.closing - self.opening

    @property
    def added(self) -> float:
        return self.income - self.cost_of_capital * self.opening

    @property
    def total_return(self) -> float | None:
        return self.income / self.opening if self.opening > 0 else None

    @property
    def return_on_mean_value(self) -> float | None:
        invested = self.opening + self.closing - self.income
        return 2 * self.income / invested if invested > 0 else None
