"""The bootstrap's pseudo-triangles, and the factors that the actuary's selections give on them.

Simulations lie along the last axis. No triangle is built: only each origin's running total, and the sums that the
factors need. Amounts are single precision, in units that keep them near 1. A running total holds only its distance
from the fit, so the digits are spent on what varies.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from valuation.documents import Floats, Mask
from valuation.errors import NoValue
from valuation.reserving.uncertainty.mack import over
from valuation.reserving.uncertainty.poisson_model import PoissonModel

Singles: TypeAlias = NDArray[np.float32]
Rows: TypeAlias = slice | NDArray[np.intp]

_LEAST_SHARE = 0.25
_MOST_REDRAWS_EACH = 20
_TABLE = 2**16


@dataclass(frozen=True)
class Resampled:
    """By simulation: each origin's `latest` amount, and each step's factor less 1, the tail's steps included.

    `discarded` has, for each draw that was made again, its lowest sum under a factor as a share of the fitted sum.
    """

    latest: Singles
    rises: Singles
    discarded: Singles


@dataclass(frozen=True)
class _Step:
    """A window's links, as `rows` and as `places` among the cells observed at the step's end, with their fit.

    A simple average weighs each link by 1 ÷ its fitted start. To first order that is the mean of the pseudo ratios,
    and it divides by no single pseudo amount.
    """

    rows: Rows
    places: Rows
    starts: Singles
    increments: Singles
    weights: Singles
    trimmed: bool

    def average(self, totals: Singles, noise: Singles) -> tuple[Singles, Singles]:
        """The pseudo factor less 1, and the sum under it as a share of the fitted sum."""
        weights, before, added = self.weights, totals[self.rows], noise[self.places]
        if self.trimmed:
            weights = weights * _without_high_and_low((self.increments + added) / (self.starts + before))
        fitted = _weighted(weights, self.starts)
        below = _weighted(weights, before) + fitted
        return (_weighted(weights, added) + _weighted(weights, self.increments)) / below, below / fitted


@dataclass(frozen=True)
class _Age:
    """The rows observed at an age, their standard deviations, and the step that ends there if its factor varies."""

    observed: Rows
    restarting: Rows
    spreads: Singles
    step: _Step | None


class Resampler:
    """The pseudo factors vary as the selected averages would, about the selected factors, manual ones included."""

    def __init__(self, model: PoissonModel) -> None:
        ladder = model.ladder
        self.unit = float(np.abs(model.means).max())
        self.latest = _column(ladder.latest / self.unit)
        self.residuals = (model.residuals / np.sqrt(self.unit)).astype(np.float32)
        self.table = np.resize(self.residuals, _TABLE)
        self.ages = [self._age(model, age) for age in range(model.observed.shape[1])]
        centres = np.where([age.step is not None for age in self.ages[1:]], model.factors, 1.0)
        self.shifts = _column(np.append(ladder.factors - centres, ladder.tail - 1))
        self.tail_errors = _column(model.tail_error * over(ladder.tail - 1, ladder.tail.prod() - 1))

    def _age(self, model: PoissonModel, age: int) -> _Age:
        observed = model.observed[:, age]
        return _Age(
            observed=as_rows(np.flatnonzero(observed)),
            restarting=as_rows(np.flatnonzero(model.restarts[:, age])),
            spreads=_column(np.sqrt(np.abs(model.means[observed, age]) / self.unit)),
            step=self._step(model, age - 1) if age else None,
        )

    def _step(self, model: PoissonModel, step: int) -> _Step | None:
        ladder = model.ladder
        linked = ladder.window[:, step] & (model.fitted[:, step] != 0)
        starts, increments = model.fitted[linked, step] / self.unit, model.means[linked, step + 1] / self.unit
        if not (increments.any() and ladder.ahead[:, step + 1].any()):
            return None
        return _Step(
            rows=as_rows(np.flatnonzero(linked)),
            places=as_rows(np.flatnonzero(linked[model.observed[:, step + 1]])),
            starts=_column(starts),
            increments=_column(increments),
            weights=_column(1 / starts if ladder.simple[step] else np.ones_like(starts)),
            trimmed=bool(ladder.trimmed[step] and len(starts) >= 3),
        )

    def resample(self, random: np.random.Generator, size: int) -> Resampled:
        """Dividing by a sum near zero has no finite variance, so a simulation with one is drawn again."""
        latest, rises, lowest = self._attempt(random, size)
        discarded = lowest[:0]
        while len(again := np.flatnonzero(~(lowest >= _LEAST_SHARE))):
            discarded = np.append(discarded, lowest[again])
            if len(discarded) > _MOST_REDRAWS_EACH * max(size, 100):
                raise NoValue("the amounts under some factor fall below a quarter of their fit in nearly every draw")
            latest[:, again], rises[:, again], lowest[again] = self._attempt(random, len(again))
        if len(self.tail_errors):
            rises[len(self.ages) - 1 :] += self.tail_errors * random.standard_normal(size, np.float32)
        latest += self.latest
        rises += self.shifts
        return Resampled(latest, rises, discarded)

    def _attempt(self, random: np.random.Generator, size: int) -> tuple[Singles, Singles, Singles]:
        totals, rises = np.zeros((len(self.latest), size), np.float32), np.zeros((len(self.shifts), size), np.float32)
        lowest = np.ones(size, np.float32)
        for step, age in enumerate(self.ages, -1):
            noise = self._draw(random, len(age.spreads), size)
            noise *= age.spreads
            if age.step:
                rises[step], share = age.step.average(totals, noise)
                np.minimum(lowest, share, out=lowest)
            totals[age.restarting] = 0
            totals[age.observed] += noise
        return totals, rises, lowest

    def _draw(self, random: np.random.Generator, rows: int, size: int) -> Singles:
        """Residuals, with replacement. Sixteen raw bits pick one from a table; the uneven remainder is drawn again."""
        count = len(self.residuals)
        if count > _TABLE // 4:
            return self.residuals[random.integers(count, size=(rows, size))]
        picks = random.bit_generator.random_raw(-(-rows * size // 4)).view(np.uint16)[: rows * size]
        if remainder := _TABLE % count:
            again = np.flatnonzero(picks >= _TABLE - remainder)
            picks[again] = random.integers(count, size=len(again))
        return self.table.take(picks, mode="wrap").reshape(rows, size)


def _weighted(weights: Singles, amounts: Singles) -> Singles:
    return np.einsum("ls,ls->s", weights, amounts)


def _without_high_and_low(ratios: Singles) -> Mask:
    kept, simulations = np.ones(ratios.shape, bool), np.arange(ratios.shape[1])
    kept[ratios.argmin(axis=0), simulations] = kept[ratios.argmax(axis=0), simulations] = False
    return kept


def _column(figures: Floats) -> Singles:
    return figures.astype(np.float32)[:, None]


def as_rows(places: NDArray[np.intp]) -> Rows:
    """As a slice where they are evenly spaced, which numpy takes without a copy."""
    gaps = set(np.diff(places).tolist()) or {1}
    if len(places) == 0 or len(gaps) > 1 or min(gaps) < 1:
        return places
    return slice(int(places[0]), int(places[-1]) + 1, gaps.pop())
