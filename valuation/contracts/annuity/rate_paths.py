"""Hull-White paths, a year to a step. Arrays have a row for each year or term, and a column for each path.

The state x is the short rate less today's forward rate. Each step is drawn from its exact distribution under that
year's forward measure, so discounting at a path's one-year rates reprices the curve with no error from the step.
"""

from dataclasses import dataclass
from functools import cached_property
from math import exp, expm1, log, sqrt
from statistics import NormalDist

import numpy as np

from valuation.contracts.annuity.strategy import LONGEST_BOND
from valuation.contracts.annuity.terms import MOST_YEARS
from valuation.discounting.curves import Curve
from valuation.documents import Floats


@dataclass(frozen=True)
class HullWhite:
    curve: Curve
    mean_reversion: float
    volatility: float

    @cached_property
    def _discounts(self) -> Floats:
        return self.curve.discount(np.arange(MOST_YEARS + LONGEST_BOND + 1))

    @cached_property
    def _loadings(self) -> Floats:
        return np.array([self.loading(years) for years in range(1, LONGEST_BOND + 1)])

    def loading(self, years: float) -> float:
        """B: how far the log price of a zero-coupon bond falls as the short rate rises."""
        return _decayed(self.mean_reversion, years)

    def variance(self, year: int) -> float:
        return self.volatility**2 * _decayed(2 * self.mean_reversion, year)

    def prices(self, year: int, states: Floats, longest: int) -> Floats:
        """Of zero-coupon bonds with 1 to `longest` years to run."""
        today = self._discounts[year : year + longest + 1, None]
        loadings = self._loadings[:longest, None]
        return today[1:] / today[0] * np.exp(-(loadings**2) * self.variance(year) / 2) * np.exp(-loadings * states)

    def opening_prices(self, longest: int) -> Floats:
        return self.prices(0, np.zeros(1), longest)

    def caplet(self, year: int, strike: float) -> float:
        """Today's price of what the one-year rate at `year` exceeds the strike by, paid a year later."""
        at_fixing, at_payment = self._discounts[year : year + 2].tolist()
        owed = (1 + strike) * at_payment
        deviation = self.loading(1) * sqrt(self.variance(year))
        if deviation == 0:
            return max(at_fixing - owed, 0.0)
        above = log(at_fixing / owed) / deviation + deviation / 2
        return at_fixing * NormalDist().cdf(above) - owed * NormalDist().cdf(above - deviation)


@dataclass(frozen=True)
class RatePaths:
    """`start` is the year in which the model's curve holds. Until then nothing is uncertain."""

    model: HullWhite
    states: Floats
    start: int = 0

    @property
    def count(self) -> int:
        return self.states.shape[1]

    def prices(self, year: int, longest: int) -> Floats:
        return self.model.prices(year - self.start, self.states[year - self.start], longest)

    def rate(self, year: int) -> Floats:
        """The one-year rate."""
        return 1 / self.prices(year, 1)[0] - 1

    @cached_property
    def rates(self) -> Floats:
        """The one-year rate in each year from `start`."""
        return np.array([self.rate(year) for year in range(self.start, len(self.states) - 1)])

    def only(self, some: slice) -> "RatePaths":
        return RatePaths(self.model, self.states[:, some], self.start)

    def refitted(self, shift: float, start: int = 0) -> "RatePaths":
        """The same draws, about a curve that has moved in parallel."""
        model = HullWhite(self.model.curve.shifted(shift), self.model.mean_reversion, self.model.volatility)
        return RatePaths(model, self.states, start)


def simulate(model: HullWhite, paths: int, years: int, seed: int) -> RatePaths:
    """Neighbouring paths are an antithetic pair."""
    draws = np.random.default_rng(seed).standard_normal((paths // 2, years)).T
    shocks = np.stack([draws, -draws], axis=2).reshape(years, paths) * sqrt(model.variance(1))
    states = np.zeros((years + 1, paths))
    for year in range(years):
        drift = model.loading(1) * model.variance(year)
        states[year + 1] = exp(-model.mean_reversion) * (states[year] + drift) + shocks[year]
    return RatePaths(model, states)


def sampling_error(by_path: Floats) -> float:
    """Of the mean. The pairs are independent, where the paths are not."""
    pairs = by_path.reshape(-1, 2).mean(axis=1)
    return float(pairs.std(ddof=1) / sqrt(len(pairs)))


def _decayed(speed: float, years: float) -> float:
    return -expm1(-speed * years) / speed if speed > 1e-12 else years
