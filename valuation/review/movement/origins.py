"""A line's payments, parted into those of the origins that had begun by a date and the rest."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.documents import Floats
from valuation.inputs import Inputs, LineInputs
from valuation.reserving.best_estimate import UNEARNED, estimate
from valuation.reserving.triangle import Triangle


@dataclass(frozen=True)
class Parted:
    """`old` and `new` add up to the line's payments; unearned exposure is new. With a `triangle`, `projected` are
    the old origins' claims before any adjustment or reinsurance."""

    old: CashFlows
    new: CashFlows
    triangle: Triangle | None
    projected: CashFlows

    def paid_on(self, first: date, last: date) -> float:
        """To date, by the origins that start from `first` to `last`."""
        if self.triangle is None:
            return 0.0
        return float(self.triangle.latest()[[first <= start <= last for start in self.triangle.starts]].sum())


def parted(inputs: Inputs, line: LineInputs, flows: CashFlows, last: date = date.max) -> Parted:
    """Adjustments and reinsurance are shared out, at each time, in proportion to the claims that they apply to."""
    found = estimate(line.best_estimate, line.adjustments, inputs.valuation_date, inputs.timing)
    old, new, triangle = found.steps[0][1], [flows for label, flows in found.steps if label == UNEARNED], None
    if found.projection:
        triangle, schedule = found.projection.lead.triangle, found.projection.schedule
        begun = np.array([start <= last for start in triangle.starts])
        old = CashFlows(schedule.times, schedule.amounts[begun].sum(axis=0))
        new.append(CashFlows(schedule.times, schedule.amounts[~begun].sum(axis=0)))
    of_old, of_new = _sizes(flows.times, [old]), _sizes(flows.times, new)
    share = np.divide(of_new, of_old + of_new, out=np.zeros_like(of_new), where=of_new > 0)
    return Parted(flows.scaled(1 - share), flows.scaled(share), triangle, old)


def _sizes(times: Floats, parts: list[CashFlows]) -> Floats:
    return np.abs(CashFlows.combined([CashFlows(times, np.zeros_like(times)), *parts]).amounts)
