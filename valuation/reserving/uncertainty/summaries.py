"""Simulated reserves as the result document holds them."""

from collections.abc import Iterator

import numpy as np

from valuation.documents import Document, Floats
from valuation.formatting import number, percent
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.selections import Development
from valuation.reserving.uncertainty.bootstrap import Simulations

LEVELS = (0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.995)

_BINS = 60
_FAR_APART = 1.5
_SLIGHT_VARIATION = 0.005
_FEW_REDRAWN = 0.01


class Percentile(Document):
    """`error` is the standard error that comes from the number of simulations."""

    level: float
    amount: float
    error: float


class Summary(Document):
    """The histogram's even bins run from `lowest` to `highest`, which leave out 0.1% at each end."""

    mean: float
    sd: float
    p75: float
    p995: float
    mean_error: float
    percentiles: tuple[Percentile, ...]
    lowest: float
    highest: float
    counts: tuple[int, ...]


class Bootstrapped(Document):
    """The paid chain ladder's reserve, before it is moved to the best estimate.

    It is `selected` unless its factors are the plain chain ladder's. Engines before 0.3.0 simulated only those, and
    kept the `non_positive` simulations, which are now among the `redrawn`.
    """

    simulations: int
    seed: int
    selected: bool = False
    redrawn: int = 0
    non_positive: int
    undiscounted: Summary
    discounted: Summary

    def warnings(self, mack_variation: float | None) -> Iterator[str]:
        if self.redrawn > _FEW_REDRAWN * self.simulations:
            yield (
                f"In {number(self.redrawn)} of the bootstrap's {number(self.simulations + self.redrawn)} draws, the "
                "amounts under a factor fell below a quarter of their fitted sum. Those were drawn again."
            )
        if mack_variation:
            yield from self._beside_mack(mack_variation)

    def _beside_mack(self, mack_variation: float) -> Iterator[str]:
        mean, sd = self.undiscounted.mean, self.undiscounted.sd
        if mean <= 0:
            yield "The bootstrap and Mack are far apart: the bootstrap's mean is not even positive."
            return
        smaller, larger = sorted((sd / mean, mack_variation))
        if larger > max(_FAR_APART * smaller, _SLIGHT_VARIATION):
            yield (
                f"The bootstrap and Mack are far apart: coefficients of variation of {percent(sd / mean)} and "
                f"{percent(mack_variation)}. Look at the residuals before relying on either."
            )


def summarised(simulated: Simulations, seed: int, ladder: ChainLadder) -> Bootstrapped:
    return Bootstrapped(
        simulations=len(simulated.discounted),
        seed=seed,
        selected=ladder.development != Development(),
        redrawn=simulated.redrawn,
        non_positive=simulated.non_positive,
        undiscounted=_summary(np.sort(simulated.undiscounted)),
        discounted=_summary(np.sort(simulated.discounted)),
    )


def quantiles(ordered: Floats, levels: Floats) -> Floats:
    """Linear between the order statistics, as numpy's are, with no second sort."""
    places = np.clip(levels, 0, 1) * (len(ordered) - 1)
    below = places.astype(int)
    above = np.minimum(below + 1, len(ordered) - 1)
    return ordered[below] + (places - below) * (ordered[above] - ordered[below])


def _summary(ordered: Floats) -> Summary:
    levels, count, sd = np.array(LEVELS), len(ordered), float(ordered.std())
    amounts, reach = quantiles(ordered, levels), np.sqrt(levels * (1 - levels) / count)
    errors = (quantiles(ordered, levels + reach) - quantiles(ordered, levels - reach)) / 2
    lowest, highest = quantiles(ordered, np.array([0.001, 0.999]))
    by_level = zip(LEVELS, amounts.tolist(), errors.tolist(), strict=True)
    return Summary(
        mean=ordered.mean(),
        sd=sd,
        p75=amounts[LEVELS.index(0.75)],
        p995=amounts[LEVELS.index(0.995)],
        mean_error=sd / count**0.5,
        percentiles=tuple(Percentile(level=level, amount=amount, error=error) for level, amount, error in by_level),
        lowest=lowest,
        highest=highest,
        counts=np.diff(np.searchsorted(ordered, np.linspace(lowest, highest, _BINS + 1))).tolist(),
    )
