"""The deferred annuity of the American Academy of Actuaries (2002), on a recombining tree of short rates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from valuation.contracts.contract import TermsFault
from valuation.documents import Floats


@dataclass(frozen=True)
class Annuity:
    deposit: float
    credited_rate: float
    years: int
    lapse_rate: float
    lapse_sensitivity: float

    def account(self, year: int) -> float:
        return self.deposit * np.float64(1 + self.credited_rate) ** year

    def leaving(self, year: int, next_rates: Floats) -> Floats:
        """The share of those in force who take their account at this year's end."""
        if year == self.years:
            return np.ones_like(next_rates)
        excess = next_rates - self.credited_rate
        return np.clip(self.lapse_rate + self.lapse_sensitivity * excess * np.abs(excess), 0, 1)


def rate_tree(short_rate: float, step: float, years: int) -> list[Floats]:
    """The rates that can hold after 0, 1, … `years` moves, each time in order of the number of moves up."""
    tree = [short_rate * step ** np.arange(-moves, moves + 1, 2.0) for moves in range(years + 1)]
    if tree[years - 1].min() <= -1:
        raise TermsFault(
            "The short rate falls to −100% or below on the tree. Check it, the step and the years.",
            "short_rate",
            "step",
            "years",
        )
    return tree


def rolled_back(annuity: Annuity, tree: list[Floats]) -> float:
    """The value today, from the value at each node of one contract that is still in force there."""
    staying = np.zeros(annuity.years + 1)
    for year in range(annuity.years, 0, -1):
        leaving = annuity.leaving(year, tree[year])
        owed = leaving * annuity.account(year) + (1 - leaving) * staying
        staying = (owed[:-1] + owed[1:]) / 2 / (1 + tree[year - 1])
    return float(staying[0])


def expected_payments(annuity: Annuity, tree: list[Floats], *, discounted: bool) -> Floats:
    """Each year's mean over the paths, found forwards, and so apart from `rolled_back`."""
    weights, payments = np.ones(1), []
    for year in range(1, annuity.years + 1):
        weights = np.convolve(weights / (1 + tree[year - 1]) if discounted else weights, (0.5, 0.5))
        leaving = annuity.leaving(year, tree[year])
        payments.append(annuity.account(year) * (weights * leaving).sum())
        weights = weights * (1 - leaving)
    return np.array(payments)


def payments_on_path(annuity: Annuity, tree: list[Floats], ups: Sequence[bool]) -> Floats:
    """`ups` says which way the rate moves at the end of each year but the last."""
    nodes = np.cumsum([*ups, False])
    leaving = np.array([annuity.leaving(year, tree[year])[node] for year, node in enumerate(nodes, start=1)])
    in_force = np.cumprod(np.append(1.0, 1 - leaving[:-1]))
    return in_force * leaving * [annuity.account(year) for year in range(1, annuity.years + 1)]
