"""Present values on each path, and the spread or yield at which they come to a price (Becker, formulas 15 to 19)."""

from dataclasses import dataclass

import numpy as np

from valuation.contracts.annuity.rate_paths import sampling_error
from valuation.documents import Floats
from valuation.solving import root

LOWEST_RETURN = -0.5
HIGHEST_RETURN = 10.0

_GRID = np.concatenate([np.linspace(LOWEST_RETURN, 0.5, 51), [0.6, 0.8, 1, 1.5, 2, 3, 5, HIGHEST_RETURN]])
_HALVINGS = 46
_NUDGE = 1e-4


@dataclass(frozen=True)
class Flows:
    """Amounts at the end of each year, discounted at `base` plus a rate: a spread, or a yield where `base` is 0.

    With `financing` rates the value is the generalised one, in which a negative balance is discounted at those.
    """

    amounts: Floats
    base: Floats
    financing: Floats | None = None

    def values(self, rate: Floats | float) -> Floats:
        balance = np.zeros(self.amounts.shape[1])
        for year in reversed(range(len(self.amounts))):
            balance += self.amounts[year]
            earned = self.base[year] + rate
            balance /= 1 + (earned if self.financing is None else np.where(balance < 0, self.financing[year], earned))
        return balance

    def value(self, rate: float) -> float:
        return float(self.values(rate).mean())


@dataclass(frozen=True)
class Solution:
    """The one rate that gives a price over all the paths. There is none unless `count`, of those found, is 1."""

    count: int
    rate: float | None = None
    error: float | None = None


@dataclass(frozen=True)
class Returns:
    """`by_path` leaves out the paths on which no rate gives the price, and those on which several do."""

    whole: Solution
    by_path: Floats
    with_none: int
    with_several: int


def solve(flows: Flows, price: float) -> Solution:
    grid = _grid(flows)
    crossings = np.flatnonzero(np.diff([flows.value(rate) > price for rate in grid]))
    if len(crossings) != 1:
        return Solution(len(crossings))
    rate = root(lambda rate: flows.value(rate) - price, grid[crossings[0]], grid[crossings[0] + 1])
    assert rate is not None
    slope = abs(flows.value(rate + _NUDGE) - flows.value(rate - _NUDGE)) / (2 * _NUDGE)
    return Solution(1, rate, sampling_error(flows.values(rate)) / slope if slope else None)


def returns(flows: Flows, price: float) -> Returns:
    grid = _grid(flows)
    above = np.array([flows.values(rate) > price for rate in grid])
    crossings = np.diff(above, axis=0)
    counts, first = crossings.sum(axis=0), crossings.argmax(axis=0)
    low, high = grid[first], grid[first + 1]
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        short = (flows.values(middle) > price) == above[0]
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    by_path = ((low + high) / 2)[counts == 1]
    return Returns(solve(flows, price), by_path, int((counts == 0).sum()), int((counts > 1).sum()))


def _grid(flows: Flows) -> Floats:
    """A generalised value never rises with the rate, nor does that of amounts that are all positive."""
    falls = flows.financing is not None or (flows.amounts >= 0).all()
    return _GRID[[0, -1]] if falls else _GRID
