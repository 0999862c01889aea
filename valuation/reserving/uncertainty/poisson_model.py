"""The over-dispersed Poisson model of a paid triangle, fitted to the links that the actuary's selections keep.

A link outside the window cuts its origin in two, and each part is fitted as an origin of its own. The maximum
likelihood factors are then the window's volume-weighted averages, and an excluded ratio reaches no residual.
"""

from dataclasses import dataclass

import numpy as np

from valuation.documents import Floats, Mask
from valuation.errors import NoValue
from valuation.formatting import listed
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.selections import Average


@dataclass(frozen=True)
class PoissonModel:
    """By origin and age, at each `observed` cell: the `fitted` cumulative amount, and the mean of what was paid
    since the last observed cell. So unknown cells join their neighbour's, as sums of Poisson amounts may. At a cell
    that `restarts` its origin after a cut, the mean is of all that was paid.

    `factors` are the fit's. `residuals` are Pearson's, scaled by √(N/(N − p)). Variance is `scale` times the mean.
    """

    ladder: ChainLadder
    factors: Floats
    observed: Mask
    restarts: Mask
    fitted: Floats
    means: Floats
    residuals: Floats
    scale: float

    @property
    def tail_error(self) -> float:
        """The tail factor's standard error: σ/√S as entered, or as if the nearest factor's amounts had shown it."""
        ladder, tail = self.ladder, self.ladder.tail.prod()
        if entered := ladder.development.tail_risk:
            return entered.sigma / entered.weight**0.5
        sums = np.abs(ladder.links.before).sum(axis=0, where=ladder.window)
        nearest = min(np.flatnonzero(sums)[::-1], key=lambda step: abs(ladder.factors[step] - tail), default=None)
        return 0.0 if nearest is None else float(np.sqrt(self.scale * abs(tail - 1) / sums[nearest]))


def poisson_model(ladder: ChainLadder) -> PoissonModel:
    links = ladder.links
    factors = np.nan_to_num(links.averaged(Average(), ladder.window), nan=1.0)
    if steps := links.step_names(factors <= 0):
        raise NoValue(f"the factor at {listed(steps)} months is zero or less, so the past cannot be fitted")
    cuts, known = links.known & ~ladder.window, ~np.isnan(links.cumulative)
    restarts, stops = np.pad(cuts, ((0, 0), (1, 0))), np.pad(cuts, ((0, 0), (0, 1)))
    alone = stops & (restarts | (known.cumsum(axis=1) == 1))
    observed = known & ~alone
    fitted = _fitted(ladder, factors, stops)
    means, actual = (_since_last(each, observed, restarts) for each in (fitted, links.cumulative))
    varying = np.abs(means) > 1e-12 * np.abs(fitted)
    count = int(varying.sum())
    freedom = count - _parameters(varying, restarts)
    if count == 0 or freedom <= 0:
        raise NoValue(f"the selections keep {count} cells that vary, too few to measure their spread about the fit")
    pearson = (actual - means)[varying] / np.sqrt(np.abs(means[varying]))
    residuals, scale = pearson * np.sqrt(count / freedom), float(pearson @ pearson) / freedom
    return PoissonModel(ladder, factors, observed, restarts, fitted, means * varying, residuals, scale)


def _fitted(ladder: ChainLadder, factors: Floats, stops: Mask) -> Floats:
    """Backwards from the last amount of each part of an origin."""
    fitted = np.nan_to_num(ladder.links.cumulative)
    for step in reversed(range(len(factors))):
        rows = ~stops[:, step] & (step < ladder.latest_columns)
        fitted[rows, step] = fitted[rows, step + 1] / factors[step]
    return fitted


def _since_last(cumulative: Floats, observed: Mask, restarts: Mask) -> Floats:
    increments = np.zeros_like(cumulative)
    for row, known in enumerate(observed):
        increments[row, known] = np.diff(cumulative[row, known], prepend=0.0)
    return np.where(observed & restarts, cumulative, increments)


def _parameters(varying: Mask, restarts: Mask) -> int:
    """A level for each part of an origin, and a factor for each age at which a part goes on from its first cell."""
    parts = restarts.cumsum(axis=1) + varying.shape[1] * np.arange(len(varying))[:, None]
    _, firsts = np.unique(parts[varying], return_index=True)
    later_ages = np.delete(np.nonzero(varying)[1], firsts)
    return len(firsts) + len(np.unique(later_ages))
