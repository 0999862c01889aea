"""How a line's margin goes back to its origins."""

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.documents import Document
from valuation.reserving.best_estimate import EARNED_SHARE, UNEARNED, Estimate


class OriginShare(Document):
    """An origin's share of the reserve that is held over the years, and of the discounted reserve today."""

    origin: str
    over_time: float
    today: float


def origin_shares(found: Estimate, curve: Curve) -> tuple[OriginShare, ...]:
    """An origin with a negative reserve takes no share. If all have one, or there is no triangle, there are none."""
    if found.projection is None:
        return ()
    schedule, steps = found.projection.schedule, dict((found.retained or found).steps)
    names = list(found.projection.lead.triangle.origins)
    flows = [CashFlows(schedule.times, amounts) for amounts in schedule.amounts]
    if EARNED_SHARE in steps:
        flows[-1] = CashFlows.combined((flows[-1], steps[EARNED_SHARE]))
    if UNEARNED in steps:
        names, flows = [*names, UNEARNED], [*flows, steps[UNEARNED]]
    run_offs = [np.maximum(each.run_off(curve), 0.0) for each in flows]
    discount = curve.discount(np.arange(max(map(len, run_offs))) + 1)
    over_time = np.array([each @ discount[: len(each)] for each in run_offs])
    today = np.array([each[0] for each in run_offs])
    if today.sum() <= 0:
        return ()
    shares = zip(names, (over_time / over_time.sum()).tolist(), (today / today.sum()).tolist(), strict=True)
    return tuple(OriginShare(origin=name, over_time=held, today=now) for name, held, now in shares)
