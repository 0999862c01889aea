"""From a line's data, of whichever kind, through its adjustments to its future payments, gross and net."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Self

from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.patterns import Pattern
from valuation.errors import InputError
from valuation.formatting import percent
from valuation.periods import Timing
from valuation.reserving.adjustments import Adjustments, Reinsurance, Unearned
from valuation.reserving.earning import Earning
from valuation.reserving.net import above_gross, project_net
from valuation.reserving.patterns import development_pattern
from valuation.reserving.projection import Projection, as_valued, project
from valuation.reserving.sources import BestEstimate, PatternedReserve, Triangles

PROJECTED = "Projected claims"
EARNED_SHARE = "Earned share"
UNEARNED = "Unearned exposure"


@dataclass(frozen=True)
class Estimate:
    """`steps` are the bridge: named payments that add up to the best estimate. Without timing there are none.

    `claims` is their sum before the handling expense, which reinsurers do not pay. Net of a net triangle,
    `retained` is that triangle's own estimate.
    """

    projection: Projection | None
    steps: list[tuple[str, CashFlows]] = field(default_factory=list)
    claims: CashFlows | None = None
    warnings: tuple[str, ...] = ()
    retained: "Estimate | None" = None

    @property
    def flows(self) -> CashFlows:
        return self.steps[0][1] if len(self.steps) == 1 else CashFlows.combined(flows for _, flows in self.steps)

    def plus(self, label: str, flows: CashFlows) -> Self:
        return replace(self, steps=[*self.steps, (label, flows)])


def with_typed_share(data: BestEstimate, adjustments: Adjustments, valuation_date: date | None) -> BestEstimate:
    """The data with the adjustments' earned share as the newest origin's typed one, so that it acts in the projection.

    Inputs of formats 1 and 2 skip this, and take the share off the projected payments in a step of the bridge.
    """
    if adjustments.earned_share is None or not isinstance(data, Triangles):
        return data
    earning, newest = data.earning or Earning(), as_valued(data.triangle, valuation_date).origins[-1]
    return data.changed(earning=earning.changed(shares={newest: adjustments.earned_share} | earning.shares))


def estimate(data: BestEstimate, adjustments: Adjustments, valuation_date: date | None, timing: Timing) -> Estimate:
    if isinstance(data, Triangles) and data.earning:
        data = with_typed_share(data, adjustments, valuation_date)
    projection = project(data, valuation_date, timing) if isinstance(data, Triangles) else None
    return _adjusted(data, projection, adjustments, valuation_date, timing)


def _adjusted(
    data: BestEstimate,
    projection: Projection | None,
    adjustments: Adjustments,
    valuation_date: date | None,
    timing: Timing,
) -> Estimate:
    if not isinstance(data, Triangles):
        found = Estimate(None, [(PROJECTED, data.cash_flows(timing))])
    else:
        assert projection, "Triangles come with their projection."
        if data.earning:
            adjustments = adjustments.changed(earned_share=None)
        warnings = (*projection.warnings(), *(() if data.earning else _about_earning(projection, adjustments)))
        if not projection.has_payments:
            return Estimate(projection, warnings=warnings)
        found = Estimate(projection, [(PROJECTED, projection.schedule.flows)], warnings=warnings)
        valuation_date = projection.lead.triangle.as_at if data.triangle.dated else valuation_date
    if adjustments.earned_share is not None:
        found = found.plus(EARNED_SHARE, _not_yet_earned(found.projection, adjustments.earned_share))
    if adjustments.unearned:
        found = found.plus(UNEARNED, _unearned(adjustments.unearned, _pattern(data, found.projection), timing))
    return _loaded(found, adjustments, valuation_date)


def _loaded(found: Estimate, adjustments: Adjustments, as_at: date | None) -> Estimate:
    if inflation := adjustments.inflation:
        flows = found.flows
        found = found.plus("Future inflation", flows.scaled(inflation.index(flows.times, as_at) - 1))
    one_scenario = found.flows
    for loading in adjustments.loadings:
        found = found.plus(f"Loading: {loading.name}", one_scenario.scaled(loading.expected_effect(one_scenario)))
    found = replace(found, claims=found.flows)
    if adjustments.handling_expense:
        found = found.plus("Claims handling expense", found.flows.scaled(adjustments.handling_expense))
    return found


def net_of(
    gross: Estimate, reinsurance: Reinsurance, adjustments: Adjustments, day: date | None, timing: Timing
) -> Estimate:
    """Net = gross − recoveries × (1 − bad debt). With a net triangle, its uncertainty is that triangle's."""
    if gross.claims is None:
        derived = reinsurance.net and reinsurance.net_method != "own_selections"
        return _retained(gross, reinsurance, adjustments, day, timing) if derived else gross
    if reinsurance.net is None:
        net, recoveries = gross, gross.claims.scaled(reinsurance.share or 0.0)
    else:
        net = _retained(gross, reinsurance, adjustments, day, timing)
        recoveries = CashFlows.combined((gross.claims, (net.claims or gross.claims).scaled(-1)))
    warnings = list(net.warnings if reinsurance.net else ())
    if recoveries.total < 0 <= gross.claims.total:
        warnings.append("The net claims are above the gross claims, so the recoveries are negative.")
    found = Estimate(net.projection, gross.steps, net.claims, tuple(warnings), net if reinsurance.net else None)
    found = found.plus("Reinsurance recoveries", recoveries.scaled(-1))
    return found.plus("Bad debt", recoveries.scaled(reinsurance.bad_debt)) if reinsurance.bad_debt else found


def _retained(
    gross: Estimate, reinsurance: Reinsurance, adjustments: Adjustments, day: date | None, timing: Timing
) -> Estimate:
    """The net triangles' estimate. Unearned exposure is retained in the share in which the ultimates are."""
    if gross.projection is None or reinsurance.net is None:
        raise InputError("A net triangle needs a gross triangle beside it. Give the reinsurance as a share instead.")
    projection = project_net(gross.projection, reinsurance.net, reinsurance.net_method)
    whole, unearned = gross.projection.ultimates.selected.sum(), adjustments.unearned
    if unearned and whole > 0:
        retained = max(projection.ultimates.selected.sum() / whole, 0.0)
        adjustments = adjustments.changed(unearned=unearned.changed(premium=unearned.premium * retained))
    found = _adjusted(projection.data, projection, adjustments, day, timing)
    return replace(found, warnings=(*found.warnings, *above_gross(gross.projection, projection)))


def part_year(projection: Projection) -> bool:
    """Whether the newest origin has yet to end."""
    return bool(projection.exposure.is_open[-1])


def _about_earning(projection: Projection, adjustments: Adjustments) -> Iterator[str]:
    newest, share = projection.lead.triangle.origins[-1], adjustments.earned_share
    if share is None and part_year(projection):
        yield (
            f"Origin {newest} has not yet ended, so its projection includes claims not yet incurred. "
            "Set its earned share to leave them out."
        )
    if share is not None and share < 1 and not part_year(projection):
        yield f"Origin {newest} has ended, yet only {percent(share)} of it is taken as earned."
    if share is not None and share < 1:
        yield (
            f"Mack's standard error and the bootstrap cover all of origin {newest}, earned or not, so they may "
            "overstate the spread. A coefficient of variation can be entered in their place."
        )
    if share is not None and share * projection.ultimates.selected[-1] < projection.lead.latest[-1]:
        yield f"The earned share of origin {newest}'s ultimate is less than its amount to date."


def _not_yet_earned(projection: Projection | None, share: float) -> CashFlows:
    """Takes the unearned part of the newest ultimate out of that origin's payments."""
    if projection is None:
        raise InputError("An earned share needs a triangle, whose newest origin it applies to.")
    unpaid, unearned = projection.unpaid[-1], (1 - share) * projection.ultimates.selected[-1]
    if unpaid == 0 and unearned != 0:
        raise InputError("The newest origin has nothing left to pay, so no earned share can be taken of it.")
    return CashFlows(projection.schedule.times, projection.schedule.amounts[-1] * (-unearned / (unpaid or 1)))


def _pattern(data: BestEstimate, projection: Projection | None) -> Pattern:
    stored = data.pattern if isinstance(data, Triangles | PatternedReserve) else None
    if stored and stored.kind == "development":
        return stored
    if projection is None:
        raise InputError("Unearned exposure needs a triangle or a development pattern, on which to pay it.")
    return development_pattern(projection.lead)


def _unearned(unearned: Unearned, pattern: Pattern, timing: Timing) -> CashFlows:
    """One more origin, which starts at the valuation date."""
    return CashFlows.by_period(unearned.premium * unearned.loss_ratio * pattern.remaining(0), pattern.months, timing)
