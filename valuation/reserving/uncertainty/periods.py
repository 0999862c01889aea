"""When the bootstrap's simulated payments fall, and what each adds to the reserve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.periods import Timing
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.exposure import Exposure
from valuation.reserving.projection import brought_forward


@dataclass(frozen=True)
class Periods:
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
