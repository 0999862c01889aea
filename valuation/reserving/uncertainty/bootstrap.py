"""The over-dispersed Poisson bootstrap (England and Verrall 2002).

Simulations lie along the last axis, in blocks that fit the cache, each with its own seed, on threads. No
pseudo-triangle is built: only each origin's running total, and the sums that the factors need.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from valuation.cores import usable_cores
from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.errors import InputError
from valuation.periods import Timing
from valuation.progress import Progress
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.exposure import Exposure
from valuation.reserving.projection import brought_forward
from valuation.reserving.uncertainty.poisson_model import PoissonModel

Singles: TypeAlias = NDArray[np.float32]
Rows: TypeAlias = slice | NDArray[np.intp]

FEWEST_SIMULATIONS, MOST_SIMULATIONS = 100, 5_000_000

_BLOCK_CELLS, _LONGEST_BLOCK = 200_000, 5_000
_TABLE = 2**16


@dataclass(frozen=True)
class Simulations:
    """The reserve in each simulation. In `non_positive` of them, the amounts under some factor summed to 0 or less."""

    undiscounted: Floats
    discounted: Floats
    non_positive: int
    on_other_curves: Sequence[Floats] = ()

    def by_curve(self) -> list["Simulations"]:
        every = (self.discounted, *self.on_other_curves)
        return [Simulations(self.undiscounted, discounted, self.non_positive) for discounted in every]


def bootstrap(
    model: PoissonModel,
    curve: Curve,
    timing: Timing,
    simulations: int,
    seed: int,
    progress: Progress | None = None,
    threads: int | None = None,
    exposure: Exposure | None = None,
    other_curves: Sequence[Curve] = (),
) -> Simulations:
    """`progress` is called between blocks, and stops the work if it raises. `other_curves` discount the same payments.

    With an `exposure`, a part-earned origin's reserve is e × (paid to date + simulated payments) − paid to date.
    """
    plan = _Plan(model, _Periods.of(model.ladder, (curve, *other_curves), timing, exposure))
    size = min(max(_BLOCK_CELLS // len(model.observed), 500), _LONGEST_BLOCK)
    reserves = np.empty((2 + len(other_curves), simulations))
    blocks = [reserves[:, start : start + size] for start in range(0, simulations, size)]
    seeds, non_positive = np.random.SeedSequence(seed).spawn(len(blocks)), 0
    pool = ThreadPoolExecutor(threads or usable_cores())
    try:
        for done, count in enumerate(pool.map(plan.simulate, seeds, blocks), 1):
            non_positive += count
            if progress:
                progress(done / len(blocks))
    finally:
        pool.shutdown(cancel_futures=True)
    if not np.isfinite(reserves).all():
        raise InputError("The bootstrap's figures grow too large to compute. Check the triangle's smallest amounts.")
    return Simulations(reserves[0], reserves[1], non_positive, list(reserves[2:]))


@dataclass(frozen=True)
class _Age:
    """The rows observed at an age and their standard deviations; and of the step that ends there, the links (as rows,
    and as places among those observed), its fitted sums, the rows yet to take it and the periods in which they do."""

    observed: Rows
    spreads: Singles
    linked: Rows
    linked_among_observed: Rows
    fitted_before: float
    fitted_rise: float
    to_take: Rows
    periods: Rows


@dataclass(frozen=True)
class _Periods:
    """The future periods in which payments are pooled. A part-earned origin has a set of its own.

    `places` are by origin and age. `worth` is what a unit paid in each period adds to the reserve, undiscounted and
    on each curve, and `unearned` is what comes off each for the unearned share of the amounts paid to date.
    """

    places: NDArray[np.intp]
    worth: Floats
    unearned: Floats

    @classmethod
    def of(cls, ladder: ChainLadder, curves: Sequence[Curve], timing: Timing, exposure: Exposure | None) -> Self:
        times = ladder.payment_times(timing)
        distinct = np.unique(times[ladder.ahead])
        whole = np.array([np.ones_like(distinct), *(curve.discount(distinct) for curve in curves)])
        places, worth, unearned = np.searchsorted(distinct, times), [whole], np.zeros(len(whole))
        if exposure is None:
            return cls(places, whole, unearned)
        for row in np.flatnonzero((exposure.shares < 1) & ladder.ahead.any(axis=1)):
            sooner, ahead = whole @ brought_forward(distinct, exposure.years_sooner[row]).T, ladder.ahead[row]
            sizes = np.abs(ladder.future[row, ahead])
            on_average = np.average(sooner[:, places[row, ahead]], axis=1, weights=sizes if sizes.any() else None)
            unearned += (1 - exposure.shares[row]) * ladder.latest[row] * on_average
            places[row] += len(worth) * len(distinct)
            worth.append(exposure.shares[row] * sooner)
        return cls(places, np.hstack(worth), unearned)


class _Plan:
    """What every block shares. Amounts are single precision, in units that keep them near 1; a running total holds
    only its distance from the fit, so the digits are spent on what varies."""

    def __init__(self, model: PoissonModel, periods: _Periods) -> None:
        ladder = model.ladder
        self.unit = float(np.abs(model.means).max())
        self.scale = model.scale / self.unit
        self.latest = (ladder.latest / self.unit).astype(np.float32)[:, None]
        self.residuals = (model.residuals / np.sqrt(self.unit)).astype(np.float32)
        self.table = np.resize(self.residuals, _TABLE)
        self.periods = periods
        self.ages = [self._age(model, age, periods.places[:, age]) for age in range(len(ladder.ages))]

    def _age(self, model: PoissonModel, age: int, periods: NDArray[np.intp]) -> _Age:
        observed = model.observed[:, age]
        linked = observed & model.observed[:, age - 1] & (age > 0) & ~np.isnan(model.ladder.averages[age - 1])
        to_take = model.ladder.ahead[:, age] & (model.ladder.latest_columns >= 0)
        return _Age(
            observed=_rows(np.flatnonzero(observed)),
            spreads=np.sqrt(np.abs(model.means[observed, age]) / self.unit).astype(np.float32)[:, None],
            linked=_rows(np.flatnonzero(linked)),
            linked_among_observed=_rows(np.flatnonzero(linked[observed])),
            fitted_before=float(model.fitted[linked, age - 1].sum()) / self.unit,
            fitted_rise=float(model.means[linked, age].sum()) / self.unit,
            to_take=_rows(np.flatnonzero(to_take)),
            periods=_rows(periods[to_take]),
        )

    def simulate(self, seed: np.random.SeedSequence, reserves: Floats) -> int:
        """Fill `reserves`, and count the simulations with a non-positive sum."""
        random, size = np.random.Generator(np.random.SFC64(seed)), reserves.shape[1]
        with np.errstate(over="ignore", invalid="ignore"):  # The caller checks the outcome.
            totals, rises, non_positive = self._resample(random, size)
            payments = self._with_process_error(random, *self._project(totals, rises))
            for reserve, worth, unearned in zip(reserves, self.periods.worth, self.periods.unearned, strict=True):
                reserve[:] = np.einsum("t,ts->s", worth * self.unit, payments) - unearned
        return non_positive

    def _resample(self, random: np.random.Generator, size: int) -> tuple[Singles, list[Singles | None], int]:
        """Each origin's pseudo latest amount, and each step's pseudo factor less 1."""
        totals = np.zeros((len(self.latest), size), np.float32)
        rises: list[Singles | None] = []
        non_positive = np.zeros(size, bool)
        for age in self.ages:
            noise = self._draw(random, len(age.spreads), size)
            noise *= age.spreads
            rises.append(None)
            if age.fitted_before:
                before = totals[age.linked].sum(axis=0) + age.fitted_before
                rise = noise[age.linked_among_observed].sum(axis=0) + age.fitted_rise
                non_positive |= before <= 0
                rises[-1] = np.divide(rise, before, out=np.zeros_like(rise), where=before != 0)
            totals[age.observed] += noise
        totals += self.latest
        return totals, rises, int(non_positive.sum())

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

    def _project(self, totals: Singles, rises: list[Singles | None]) -> tuple[Singles, Singles]:
        """By future period: the sum of the cells' positive means, and of their negative ones."""
        net, falls = np.zeros((2, self.periods.worth.shape[1], totals.shape[1]), np.float32)
        zeros = np.zeros_like(totals[0])  # Several times quicker to compare with than the number.
        for age, rise in zip(self.ages, rises, strict=True):
            if rise is None:
                continue
            means = totals[age.to_take] * rise
            totals[age.to_take] += means
            _add(net, age.periods, means)
            _add(falls, age.periods, np.minimum(means, zeros, out=means))
        return np.maximum(net - falls, zeros), -falls

    def _with_process_error(self, random: np.random.Generator, positive: Singles, negative: Singles) -> Floats:
        """Gammas of one scale add, so one draw serves all of a period's cells of one sign."""
        if self.scale < 1e-20:
            return (positive - negative).astype(float)
        payments = random.standard_gamma(positive * np.float64(1 / self.scale))
        some = np.flatnonzero(negative > 0)
        payments.ravel()[some] -= random.standard_gamma(negative.ravel()[some] * np.float64(1 / self.scale))
        payments *= self.scale
        return payments


def _rows(places: NDArray[np.intp]) -> Rows:
    """As a slice where they are evenly spaced, which numpy takes without a copy."""
    gaps = set(np.diff(places).tolist()) or {1}
    if len(places) == 0 or len(gaps) > 1 or min(gaps) < 1:
        return places
    return slice(int(places[0]), int(places[-1]) + 1, gaps.pop())


def _add(sums: Singles, rows: Rows, amounts: Singles) -> None:
    if isinstance(rows, slice):
        sums[rows] += amounts
    else:
        np.add.at(sums, rows, amounts)
