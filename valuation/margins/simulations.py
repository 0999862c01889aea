"""X from the bootstrap's simulations: about the best estimate, and only if another seed would give much the same."""

import numpy as np

from valuation.documents import Floats
from valuation.formatting import number, percent
from valuation.margins.distributions import Simulated
from valuation.reserving.uncertainty.bootstrap import USUAL_SIMULATIONS

_SCALED_WITHIN = 1.5
_MOST_MOVEMENT = 0.1
_PARTS = 50
_NEGLIGIBLE = 1e-5


def about_best_estimate(simulated: Floats, best_estimate: float) -> tuple[Simulated | str, list[str]]:
    """X or why there is none, and warnings. The best estimate is above zero."""
    count, mean = len(simulated), float(simulated.mean())
    scaled = 1 / _SCALED_WITHIN <= mean / best_estimate <= _SCALED_WITHIN
    movement = _movement_between_seeds(simulated, best_estimate, scaled)
    unsteady = (
        f"parts of the bootstrap's {number(count)} simulations disagree, so that another seed could move the margins "
        f"by {percent(movement, 0)}"
    )
    # Few simulations disagree on any triangle, so they are judged by what the usual number would give.
    if movement * min(count / USUAL_SIMULATIONS, 1) ** 0.5 > _MOST_MOVEMENT:
        why = f"{unsteady}. Set the simulations to 0 to use Mack's coefficient of variation, enter one, or run far more"
        return why, [f"The percentile margins have no value: {why}."]
    warnings = []
    if movement > _MOST_MOVEMENT:
        warnings.append(f"The percentile margins are rough: {unsteady}. Run {number(USUAL_SIMULATIONS)} or more.")
    if not scaled:
        warnings.append(
            f"The bootstrap's discounted mean is {percent(mean / best_estimate, 0)} of the best estimate, which is too "
            "far to scale it. Its distribution is moved to the best estimate, and the spread keeps its own size."
        )
    ordered = np.sort(simulated)
    moved = ordered * (best_estimate / mean) if scaled else ordered + (best_estimate - mean)
    return Simulated.of(moved, f"the bootstrap of {number(count)} simulations"), warnings


def _movement_between_seeds(simulated: Floats, best_estimate: float, scaled: bool) -> float:
    """Two standard errors of the difference between two runs' margins, as a share of the margin.

    The error comes from how parts of the simulations differ. The margins are the 75th percentile's and the standard
    deviation, and the one that moves more counts: the other margins are steadier than these two.
    """
    parts = simulated[: len(simulated) // _PARTS * _PARTS].reshape(_PARTS, -1)
    by_scaling = parts.mean(axis=1) / simulated.mean() if scaled else 0.0
    spreads = [
        np.std((by_part - margin * by_scaling) / np.maximum(abs(margin), _NEGLIGIBLE * best_estimate), ddof=1)
        for margin, by_part in zip(_margins(simulated), _margins(parts), strict=True)
    ]
    return 2 * (2 / _PARTS) ** 0.5 * float(max(spreads))


def _margins(simulated: Floats) -> tuple[Floats, Floats]:
    return np.quantile(simulated, 0.75, axis=-1) - simulated.mean(axis=-1), simulated.std(axis=-1)
