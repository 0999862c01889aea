"""A line's future payments by origin, and how its gross and its net best estimate are made up of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.documents import Floats
from valuation.engine import estimates
from valuation.errors import InputError
from valuation.inputs import Inputs, LineInputs
from valuation.periods import months_ended
from valuation.reserving.adjustments import Adjustments
from valuation.reserving.best_estimate import EARNED_SHARE, UNEARNED, Estimate
from valuation.reserving.projection import Projection

Source = Literal["gross", "net"]

ALL_CLAIMS = "All claims"


@dataclass(frozen=True)
class ByOrigin:
    """Payments with a row for each of the `origins`."""

    origins: Sequence[str]
    times: Floats
    amounts: Floats

    @classmethod
    def single(cls, name: str, flows: CashFlows) -> "ByOrigin":
        return cls([name], flows.times, flows.amounts[None, :])

    @classmethod
    def summed(cls, parts: Sequence["ByOrigin"]) -> "ByOrigin":
        origins = list(dict.fromkeys(origin for part in parts for origin in part.origins))
        times = np.unique(np.concatenate([part.times for part in parts]))
        return cls(origins, times, np.sum([part.laid_out(origins, times) for part in parts], axis=0))

    def laid_out(self, origins: Sequence[str], times: Floats) -> Floats:
        """The amounts in a table that has at least these rows and columns."""
        rows = {origin: row for row, origin in enumerate(origins)}
        cells = np.ix_(np.array([rows[origin] for origin in self.origins]), np.searchsorted(times, self.times))
        table = np.zeros((len(origins), len(times)))
        np.add.at(table, cells, self.amounts)
        return table

    def scaled(self, by: Floats | float) -> "ByOrigin":
        return ByOrigin(self.origins, self.times, self.amounts * by)

    @property
    def flows(self) -> CashFlows:
        return CashFlows(self.times, self.amounts.sum(axis=0))


@dataclass(frozen=True)
class Claims:
    """The gross claims or those of the net triangles, before any loading."""

    estimate: Estimate
    adjustments: Adjustments
    valuation_date: date | None

    @property
    def projection(self) -> Projection | None:
        return self.estimate.projection

    @cached_property
    def incurred(self) -> ByOrigin:
        """What is still to pay on the claims incurred."""
        steps = dict(self.estimate.steps)
        if self.projection is None:
            return ByOrigin.single(ALL_CLAIMS, self.estimate.steps[0][1])
        schedule = self.projection.schedule
        amounts = schedule.amounts.copy()
        if EARNED_SHARE in steps:
            amounts[-1] += steps[EARNED_SHARE].amounts
        return ByOrigin(self.projection.lead.triangle.origins, schedule.times, amounts)

    @property
    def unearned(self) -> list[ByOrigin]:
        return [ByOrigin.single(label, flows) for label, flows in self.estimate.steps if label == UNEARNED]

    @cached_property
    def earned(self) -> Floats:
        shares = self.projection.earned.copy() if self.projection else np.ones(1)
        if EARNED_SHARE in dict(self.estimate.steps):
            shares[-1] = self.adjustments.earned_share
        return shares

    @property
    def paid(self) -> Floats:
        return self.projection.lead.latest if self.projection else np.zeros(1)

    @property
    def ultimates(self) -> Floats:
        return self.paid + self.incurred.amounts.sum(axis=1)

    def incurred_by(self, day: date) -> Floats:
        """The share of each origin's claims that had been incurred by an earlier day, going by time alone."""
        if self.projection is None or not self.projection.lead.triangle.dated:
            return np.ones(len(self.incurred.origins))
        exposure, since = (
            self.projection.exposure,
            months_ended(self.projection.lead.triangle.as_at) - months_ended(day),
        )
        then, now = exposure.share_by_time(exposure.ages - max(since, 0)), exposure.share_by_time(exposure.ages)
        return np.divide(then, now, out=np.zeros_like(then), where=now > 0)

    def loading(self, times: Floats) -> Floats:
        """What inflation and the loadings make of one unit of claims that is paid at each time."""
        return self._inflation(times) * self._scenarios

    def _inflation(self, times: Floats) -> Floats:
        triangle, inflation = self.projection and self.projection.lead.triangle, self.adjustments.inflation
        as_at = triangle.as_at if triangle and triangle.dated else self.valuation_date
        return inflation.index(times, as_at) if inflation else np.ones_like(times)

    @cached_property
    def _scenarios(self) -> float:
        flows = ByOrigin.summed([self.incurred, *self.unearned]).flows
        inflated = flows.scaled(self._inflation(flows.times))
        return 1 + sum(loading.expected_effect(inflated) for loading in self.adjustments.loadings)


@dataclass(frozen=True)
class LineClaims:
    """`sources` has the gross claims and, where the line has net triangles, the net ones."""

    line: LineInputs
    sources: dict[Source, Claims]

    def weights(self, net: bool) -> dict[Source, float]:
        """How much of each source the best estimate holds. Reinsurers pay no handling expense, and some default."""
        expense, reinsurance = self.line.adjustments.handling_expense, self.line.reinsurance
        if not net or reinsurance is None:
            return {"gross": 1 + expense}
        if reinsurance.share is not None:
            return {"gross": 1 + expense - reinsurance.share * (1 - reinsurance.bad_debt)}
        return {"gross": expense + reinsurance.bad_debt, "net": 1 - reinsurance.bad_debt}

    def loaded(self, net: bool, payments: dict[Source, ByOrigin], years_later: float = 0.0) -> ByOrigin:
        """The best estimate that this line's adjustments make of each source's `payments`."""
        return ByOrigin.summed(
            [
                payments[source].scaled(weight * self.sources[source].loading(payments[source].times + years_later))
                for source, weight in self.weights(net).items()
            ]
        )

    def best_estimate(self, net: bool) -> ByOrigin:
        payments = {name: ByOrigin.summed([each.incurred, *each.unearned]) for name, each in self.sources.items()}
        return self.loaded(net, payments)


def line_claims(inputs: Inputs, line: LineInputs) -> LineClaims:
    gross, net = estimates(inputs, line)
    if not gross.steps:
        raise InputError(f"{line.name} has no payments, so its change cannot be analysed.")
    sources: dict[Source, Claims] = {"gross": Claims(gross, line.adjustments, inputs.valuation_date)}
    if net and net.retained:
        sources["net"] = Claims(net.retained, line.adjustments, inputs.valuation_date)
    return LineClaims(line, sources)
