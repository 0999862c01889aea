"""From a line's triangles and selections to each origin's unpaid amount and when it is paid."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from valuation.discounting.cash_flows import CashFlows, payment_times
from valuation.discounting.patterns import Pattern
from valuation.documents import Floats, Mask
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.periods import Timing, in_words
from valuation.reserving.chain_ladder import ChainLadder, chain_ladder, named_origins
from valuation.reserving.exposure import Exposure, exposure_of
from valuation.reserving.sources import Triangles
from valuation.reserving.triangle import Triangle
from valuation.reserving.ultimates import Ultimates

_REMEDIES = {
    "incurred": "Bring both up to date, or leave the incurred one out in the line's settings.",
    "net": "Bring both up to date.",
}


@dataclass(frozen=True)
class Schedule:
    """`amounts` by origin and by the `times` at which anything is paid."""

    times: Floats
    amounts: Floats

    @property
    def flows(self) -> CashFlows:
        return CashFlows(self.times, self.amounts.sum(axis=0))

    def sooner(self, years: Floats) -> "Schedule":
        """With each origin's payments brought forward by its `years`."""
        amounts = self.amounts.copy()
        for row in np.flatnonzero(years):
            amounts[row] = amounts[row] @ brought_forward(self.times, years[row])
        return Schedule(self.times, amounts)


def brought_forward(times: Floats, years: float) -> Floats:
    """The share of the payment at each time (rows) that falls at each time (columns) when it is made `years` sooner.

    It is split between the times on either side, which keeps its mean date. None falls before the first.
    """
    places = np.arange(len(times), dtype=float)
    moved = np.interp(times - years, times, places) if len(times) else places
    return np.maximum(1 - np.abs(moved[:, None] - places), 0)


@dataclass(frozen=True)
class Projection:
    """Ultimates, unpaid amounts and payments are of claims incurred. `notes` say how the data were derived."""

    data: Triangles
    ultimates: Ultimates
    timing: Timing
    valuation_date: date | None
    notes: tuple[str, ...] = ()

    @property
    def exposure(self) -> Exposure:
        return self.ultimates.exposure

    @property
    def earned(self) -> Floats:
        return self.exposure.shares

    def earned_on(self, ladder: ChainLadder) -> Floats:
        """The earned shares by that ladder's origins."""
        return self.earned[[start in ladder.triangle.starts for start in self.lead.triangle.starts]]

    @property
    def lead(self) -> ChainLadder:
        return self.ultimates.lead

    @property
    def ladders(self) -> list[ChainLadder]:
        """Paid before incurred."""
        return [ladder for measure in ("paid", "incurred") if (ladder := self.ultimates.ladder(measure))]

    @property
    def has_payments(self) -> bool:
        return self.lead.triangle.measure == "paid"

    @property
    def mack_ladder(self) -> ChainLadder:
        return self.ultimates.ladder(self.data.selections.mack_on) or self.lead

    @cached_property
    def unpaid(self) -> Floats:
        """Ultimate less the lead triangle's latest. A plain chain ladder's is its own sum, to the last digit."""
        return np.where(self.ultimates.on_lead_ladder, self.lead.reserves, self.ultimates.selected - self.lead.latest)

    @cached_property
    def schedule(self) -> Schedule:
        """A run-off pattern is of today's reserve, so it is not brought forward for a part-earned origin."""
        pattern = self.data.pattern
        if pattern and pattern.kind == "run_off":
            return self._on_pattern(pattern)
        return (self._on_pattern(pattern) if pattern else self._on_development()).sooner(self.exposure.years_sooner)

    def _on_development(self) -> Schedule:
        lead, plain = self.lead, self.ultimates.on_lead_ladder
        times, due, amounts = lead.payment_times(self.timing), lead.ahead, lead.future
        if not plain.all():
            shares = self._shares[0]
            at_once = ~plain & ~shares.any(axis=1)
            first = np.full((len(plain), 1), payment_times(lead.period, lead.period, self.timing))
            spread = np.where(plain[:, None], amounts, self.unpaid[:, None] * shares)
            times, due = np.hstack((times, first)), np.column_stack((due, at_once))
            amounts = np.column_stack((spread, self.unpaid * at_once))
        return _by_time(times, amounts, due)

    @cached_property
    def _shares(self) -> tuple[Floats, Mask]:
        """Each origin's remaining development as shares; and where its falls would swamp them, so are left out."""
        steps = np.diff(self.lead.growth, axis=1, prepend=1.0)
        swamped = np.abs(steps).sum(axis=1) > 2 * steps.sum(axis=1)
        steps = np.where(swamped[:, None], np.maximum(steps, 0), steps)
        totals = steps.sum(axis=1, keepdims=True)
        return np.divide(steps, totals, out=np.zeros_like(steps), where=totals > 1e-12), swamped

    def _on_pattern(self, pattern: Pattern) -> Schedule:
        ages = self.lead.ages[0] - self.lead.months_ahead[:, 0]
        shares = [pattern.remaining(max(int(age), 0) if pattern.kind == "development" else 0) for age in ages]
        amounts = np.zeros((len(shares), max(map(len, shares))))
        for row, its_shares in enumerate(shares):
            amounts[row, : len(its_shares)] = self.unpaid[row] * its_shares
        return Schedule(CashFlows.by_period(amounts[0], pattern.months, self.timing).times, amounts)

    def warnings(self) -> Iterator[str]:
        yield from _about_dates(self.data.triangle, self.lead.triangle, self.valuation_date)
        yield from self.notes
        yield from self.lead.warnings()
        yield from self.exposure.warnings(self.ultimates.premium_used)
        if (incurred := self.ultimates.incurred) and incurred is not self.lead and self._uses_incurred():
            yield from (f"Incurred: {warning}" for warning in incurred.warnings())
        if strays := [origin for origin in self.data.selections.origins if origin not in self.lead.triangle.origins]:
            yield f"The triangle has no origin {listed(strays)}, so what was chosen for it does nothing."
        if not self.has_payments:
            yield "An incurred triangle alone gives no payments, so there are no discounted figures or margins."
        elif not self.ultimates.on_lead_ladder.all():
            yield from self._about_choices()

    def _uses_incurred(self) -> bool:
        methods = self.ultimates.methods
        return self.data.selections.mack_on == "incurred" or any(method.startswith("incurred") for method in methods)

    def _about_choices(self) -> Iterator[str]:
        chosen, (shares, swamped) = ~self.ultimates.on_lead_ladder & (self.unpaid != 0), self._shares
        timed, spread = chosen & (self.data.pattern is None), shares.any(axis=1)
        cases = {
            "has an ultimate below what it has paid, so its reserve is negative": chosen & (self.unpaid < 0),
            "has no paid development left, so all its reserve is paid in the first period": timed & ~spread,
            "is timed by the rises in its paid development alone, since the falls are large": timed & spread & swamped,
        }
        yield from (f"{named_origins(self.lead.triangle, rows)} {what}." for what, rows in cases.items() if rows.any())


def project(data: Triangles, valuation_date: date | None, timing: Timing, gross: Exposure | None = None) -> Projection:
    """On the net side, the earned shares are those of the `gross` exposure."""
    selections = data.selections
    lead = chain_ladder(as_valued(data.triangle, valuation_date), selections.of(data.triangle.measure))
    incurred = lead if data.triangle.measure == "incurred" else None
    if data.incurred:
        incurred = chain_ladder(as_valued(data.incurred, valuation_date), selections.incurred)
        require_alike(lead.triangle, incurred.triangle, "incurred")
    if selections.mack_on == "incurred" and incurred is None:
        raise InputError("Mack's error is to come from the incurred triangle, and the line has none.")
    exposure = exposure_of(data, lead.triangle, gross)
    return Projection(data, Ultimates(lead, incurred, selections, exposure), timing, valuation_date)


def as_valued(triangle: Triangle, valuation_date: date | None) -> Triangle:
    return triangle.cut_off(valuation_date) if triangle.dated and valuation_date else triangle


def require_alike(paid: Triangle, other: Triangle, name: str) -> None:
    if (other.dated, other.grain) != (paid.dated, paid.grain) or not set(other.starts) <= set(paid.starts):
        raise InputError(
            f"The {name} triangle has origins that the paid triangle does not. Give both the same origins."
        )
    if other.as_at != paid.as_at:
        when = f": {in_words(other.as_at)} against {in_words(paid.as_at)}" if paid.dated else ""
        raise InputError(f"The {name} and paid triangles end on different diagonals{when}. {_REMEDIES[name]}")


def _by_time(times: Floats, amounts: Floats, due: Mask) -> Schedule:
    distinct, place = np.unique(times[due], return_inverse=True)
    cells = np.nonzero(due)[0] * len(distinct) + place
    summed = np.bincount(cells, amounts[due], minlength=len(amounts) * len(distinct)).astype(float)
    return Schedule(distinct, summed.reshape(len(amounts), len(distinct)))


def _about_dates(given: Triangle, used: Triangle, valuation_date: date | None) -> Iterator[str]:
    if used.as_at < given.as_at:
        yield f"The triangle runs to {in_words(given.as_at)}: its amounts after {in_words(used.as_at)} are left out."
    if given.dated and valuation_date and used.as_at != valuation_date:
        yield (
            f"The latest diagonal is at {in_words(used.as_at)}, not at the valuation date, "
            f"{in_words(valuation_date)}. The figures are as at the diagonal."
        )
