"""The over-dispersed Poisson model of a paid triangle, whose fit is the plain chain ladder's."""

from dataclasses import dataclass

import numpy as np

from valuation.documents import Floats, Mask
from valuation.errors import NoValue
from valuation.formatting import listed
from valuation.reserving.chain_ladder import ChainLadder


@dataclass(frozen=True)
class PoissonModel:
    """By origin and age, at each `observed` cell: the `fitted` cumulative amount, and the mean of what was paid
    since the origin's last observed cell. So unknown cells join their neighbour's, as sums of Poisson amounts may.

    `residuals` are Pearson's, scaled by √(N/(N − p)). Variance is `scale` times the mean.
    """

    ladder: ChainLadder
    observed: Mask
    fitted: Floats
    means: Floats
    residuals: Floats
    scale: float


def poisson_model(ladder: ChainLadder) -> PoissonModel:
    if steps := ladder.links.step_names(ladder.factors <= 0):
        raise NoValue(f"the factor at {listed(steps)} months is zero or less, so the past cannot be fitted")
    cumulative = ladder.links.cumulative
    observed, to_ultimate = ~np.isnan(cumulative), ladder.to_ultimate()
    fitted = ladder.ultimates[:, None] / to_ultimate
    means, actual = _since_last(fitted, observed), _since_last(cumulative, observed)
    varying = np.abs(means) > 1e-12 * np.abs(fitted)
    means = means * varying
    count = int(varying.sum())
    parameters = int(varying.any(axis=0).sum() + varying.any(axis=1).sum()) - 1
    if count <= max(parameters, 0):
        raise NoValue(f"the triangle has {count} cells that vary, too few to measure their spread about the fit")
    pearson = (actual - means)[varying] / np.sqrt(np.abs(means[varying]))
    freedom = count - parameters
    scale = float(pearson @ pearson) / freedom
    return PoissonModel(ladder, observed, fitted, means, pearson * np.sqrt(count / freedom), scale)


def _since_last(cumulative: Floats, observed: Mask) -> Floats:
    increments = np.zeros_like(cumulative)
    for row, known in enumerate(observed):
        increments[row, known] = np.diff(cumulative[row, known], prepend=0.0)
    return increments
