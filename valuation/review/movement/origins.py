"""A line's payments, parted into those of the claims that had arisen by a date and the rest."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.documents import Floats
from valuation.inputs import Inputs, LineInputs
from valuation.reserving.best_estimate import EARNED_SHARE, UNEARNED, estimate
from valuation.reserving.projection import Projection
from valuation.reserving.triangle import Triangle


@dataclass(frozen=True)
class PartEarned:
    """An origin of which only a `share` was earned. Those claims then take `of_payments` of all that it pays."""

    start: date
    share: float
    paid: float
    of_payments: float

    def unpaid(self, ultimate: float, paid: float) -> float:
        """On those claims, at a later date."""
        return self.share * ultimate - self.paid - self.of_payments * (paid - self.paid)


@dataclass(frozen=True)
class Parted:
    """`old` and `new` add up to the line's payments; exposure that is earned after the date is new.

    With a `triangle`, `projected` are the old claims before any loading or reinsurance.
    """

    old: CashFlows
    new: CashFlows
    projected: CashFlows
    triangle: Triangle | None = None
    part_earned: PartEarned | None = None

    def paid_on(self, first: date, last: date) -> float:
        """To date, by the origins that start from `first` to `last`."""
        if self.triangle is None:
            return 0.0
        return float(self.triangle.latest()[[first <= start <= last for start in self.triangle.starts]].sum())

    def paid_since(self, earlier: PartEarned) -> float:
        return self.paid_on(earlier.start, earlier.start) - earlier.paid


def parted(
    inputs: Inputs, line: LineInputs, flows: CashFlows, last: date = date.max, earlier: PartEarned | None = None
) -> Parted:
    """Loadings and reinsurance are shared out, at each time, in proportion to the claims that they apply to."""
    found = estimate(line.best_estimate, line.adjustments, inputs.valuation_date, inputs.timing)
    steps, projection = dict(found.steps), found.projection
    old, new = found.steps[0][1], [steps[UNEARNED]] if UNEARNED in steps else []
    if projection is None:
        return Parted(*_shared(flows, old, new), old)
    earned = projection.schedule.amounts.copy()
    earned[-1] += steps[EARNED_SHARE].amounts if EARNED_SHARE in steps else 0.0
    arisen = _arisen(projection, earned.sum(axis=1), last, earlier)
    old, since = (CashFlows(projection.schedule.times, shares @ earned) for shares in (arisen, 1 - arisen))
    part_earned = _part_earned(projection, line.adjustments.earned_share, earned[-1].sum())
    return Parted(*_shared(flows, old, [*new, since]), old, projection.lead.triangle, part_earned)


def _arisen(projection: Projection, reserves: Floats, last: date, earlier: PartEarned | None) -> Floats:
    """The share of each origin's reserve that is for claims from before the date."""
    starts = projection.lead.triangle.starts
    shares = np.array([start <= last for start in starts], dtype=float)
    if earlier and earlier.start in starts and reserves[row := starts.index(earlier.start)] > 0:
        unpaid = earlier.unpaid(projection.ultimates.selected[row], projection.lead.latest[row])
        shares[row] = np.clip(unpaid / reserves[row], 0, 1)
    return shares


def _part_earned(projection: Projection, share: float | None, reserve: float) -> PartEarned | None:
    if share is None or projection.unpaid[-1] <= 0:
        return None
    of_payments = max(reserve / projection.unpaid[-1], 0.0)
    return PartEarned(projection.lead.triangle.starts[-1], share, projection.lead.latest[-1], of_payments)


def _shared(flows: CashFlows, old: CashFlows, new: list[CashFlows]) -> tuple[CashFlows, CashFlows]:
    of_old, of_new = _sizes(flows.times, [old]), _sizes(flows.times, new)
    share = np.divide(of_new, of_old + of_new, out=np.zeros_like(of_new), where=of_new > 0)
    return flows.scaled(1 - share), flows.scaled(share)


def _sizes(times: Floats, parts: list[CashFlows]) -> Floats:
    return np.abs(CashFlows.combined([CashFlows(times, np.zeros_like(times)), *parts]).amounts)
