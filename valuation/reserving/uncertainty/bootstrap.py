"""The over-dispersed Poisson bootstrap (England and Verrall 2002) of the chain ladder as selected.

Simulations run in blocks that fit the cache, each with its own seed, on threads.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from valuation.cores import usable_cores
from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.errors import InputError
from valuation.periods import Timing
from valuation.progress import Progress
from valuation.reserving.exposure import Exposure
from valuation.reserving.uncertainty.periods import Periods
from valuation.reserving.uncertainty.poisson_model import PoissonModel
from valuation.reserving.uncertainty.resampling import Resampler, Rows, Singles, as_rows

FEWEST_SIMULATIONS, USUAL_SIMULATIONS, MOST_SIMULATIONS = 100, 20_000, 5_000_000

_BLOCK_CELLS, _LONGEST_BLOCK = 200_000, 5_000


@dataclass(frozen=True)
class Simulations:
    """The reserve in each simulation. In `redrawn` further draws, the amounts under some factor fell too low, and
    in `non_positive` of those they summed to 0 or less."""

    undiscounted: Floats
    discounted: Floats
    redrawn: int
    non_positive: int
    on_other_curves: Sequence[Floats] = ()

    def by_curve(self) -> list["Simulations"]:
        return [replace(self, discounted=each, on_other_curves=()) for each in (self.discounted, *self.on_other_curves)]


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
    plan = _Plan(model, Periods.of(model.ladder, (curve, *other_curves), timing, exposure))
    size = min(max(_BLOCK_CELLS // (len(model.observed) + len(model.ladder.tail)), 500), _LONGEST_BLOCK)
    reserves = np.empty((2 + len(other_curves), simulations))
    blocks = [reserves[:, start : start + size] for start in range(0, simulations, size)]
    seeds, redrawn, non_positive = np.random.SeedSequence(seed).spawn(len(blocks)), 0, 0
    pool = ThreadPoolExecutor(threads or usable_cores())
    try:
        for done, discarded in enumerate(pool.map(plan.simulate, seeds, blocks), 1):
            redrawn += len(discarded)
            non_positive += int((discarded <= 0).sum())
            if progress:
                progress(done / len(blocks))
    finally:
        pool.shutdown(cancel_futures=True)
    if not np.isfinite(reserves).all():
        raise InputError("The bootstrap's figures grow too large to compute. Check the triangle's smallest amounts.")
    return Simulations(reserves[0], reserves[1], redrawn, non_positive, list(reserves[2:]))


class _Plan:
    """What every block shares. `steps` has the rows that have yet to take each step, and the periods when they do."""

    def __init__(self, model: PoissonModel, periods: Periods) -> None:
        ladder = model.ladder
        self.resampler, self.periods = Resampler(model), periods
        self.scale = model.scale / self.resampler.unit
        to_take = ladder.ahead & (ladder.latest_columns >= 0)[:, None]
        self.steps = [
            (as_rows(np.flatnonzero(rows)), as_rows(places[rows]))
            for rows, places in zip(to_take.T[1:], periods.places.T[1:], strict=True)
        ]

    def simulate(self, seed: np.random.SeedSequence, reserves: Floats) -> Singles:
        """Fill `reserves`, and return what the resampling discarded."""
        random, unit = np.random.Generator(np.random.SFC64(seed)), self.resampler.unit
        with np.errstate(all="ignore"):  # A sum of zero is drawn again, and the caller checks the outcome.
            drawn = self.resampler.resample(random, reserves.shape[1])
            payments = self._with_process_error(random, *self._project(drawn.latest, drawn.rises))
            for reserve, worth, unearned in zip(reserves, self.periods.worth, self.periods.unearned, strict=True):
                reserve[:] = np.einsum("t,ts->s", worth * unit, payments) - unearned
        return drawn.discarded

    def _project(self, totals: Singles, rises: Singles) -> tuple[Singles, Singles]:
        """By future period: the sum of the cells' positive means, and of their negative ones."""
        net, falls = np.zeros((2, self.periods.worth.shape[1], totals.shape[1]), np.float32)
        zeros = np.zeros_like(totals[0])  # Several times quicker to compare with than the number.
        for (rows, periods), rise in zip(self.steps, rises, strict=True):
            means = totals[rows] * rise
            totals[rows] += means
            _add(net, periods, means)
            _add(falls, periods, np.minimum(means, zeros, out=means))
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


def _add(sums: Singles, rows: Rows, amounts: Singles) -> None:
    if isinstance(rows, slice):
        sums[rows] += amounts
    else:
        np.add.at(sums, rows, amounts)
