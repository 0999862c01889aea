"""The variance of each future year's claims development result (Merz and Wüthrich 2008, 2014)."""

import numpy as np
from numpy.typing import NDArray

from valuation.documents import Floats
from valuation.reserving.uncertainty.mack import Mack, over


def yearly_variances(mack: Mack) -> Floats:
    """They add up to Mack's variance."""
    ladder, steps = mack.ladder, len(mack.sums)
    due = ladder.months_ahead[:, 1 : steps + 1]
    months = np.where(due > 0, due, ladder.period)
    to_take = ladder.ahead[:, 1 : steps + 1]
    if not to_take.any():
        return np.zeros(1)
    ends, period = np.unique(months[to_take], return_inverse=True)
    variances = _by_period_and_step(mack, period * steps + np.nonzero(to_take)[1], len(ends))
    if ladder.tail.size < 2:
        return np.bincount((ends - 1) // 12, variances.sum(axis=1)).astype(float)
    payments = np.diff(ladder.tail.cumprod(), prepend=1.0)
    in_tail = np.flatnonzero(variances[:, -1])
    later = ends[in_tail, None] + ladder.period * np.arange(len(payments))
    spread = variances[in_tail, -1:] * over(payments, payments.sum())
    years = (np.concatenate((ends, later.ravel())) - 1) // 12
    return np.bincount(years, np.concatenate((variances[:, :-1].sum(axis=1), spread.ravel()))).astype(float)


def _by_period_and_step(mack: Mack, cells: NDArray[np.int64], periods: int) -> Floats:
    """σ²((Σ a)²/S + Σ a²/w) over the origins that take the step in the period, where a = U + B·w/(S + N).

    N is their weight, B the stake of those that take it later, and S grows by N from each period to the next.
    """
    to_take = mack.ladder.ahead[:, 1 : len(mack.sums) + 1]

    def summed(by_origin: Floats) -> Floats:
        return np.bincount(cells, by_origin[to_take], periods * len(mack.sums)).astype(float).reshape(periods, -1)

    weights, stakes, process = summed(mack.weights), summed(mack.stakes), summed(mack.process)
    behind = mack.sums + weights.cumsum(axis=0) - weights
    later = stakes[::-1].cumsum(axis=0)[::-1] - stakes
    pull = over(later, behind + weights)
    revision = over((stakes + pull * weights) ** 2, behind) + 2 * pull * stakes + pull**2 * weights
    # Mack's error takes a factor with no link behind it as known, so nothing that is learnt revises it.
    return np.maximum(process + mack.sigmas_squared * revision * (mack.sums > 0), 0.0)
