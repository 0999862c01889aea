"""The checks of a portfolio's reserves."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from portfolios.review.checks.common import check, of_curve, of_versions, of_warnings
from portfolios.review.models import Rules, Submission
from portfolios.review.selectors import references_of, signed_around
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.documents import Document
from valuation.formatting import listed, number, percent
from valuation.inputs import LineInputs
from valuation.periods import in_words
from valuation.reserving.changes import changed_cells, share_an_age
from valuation.reserving.projection import as_valued
from valuation.reserving.report import Reserve
from valuation.reserving.sources import Triangles
from valuation.reserving.triangle import Triangle
from valuation.results import LineResult
from valuation.review.submission import Booking, Check, Outcome


@dataclass(frozen=True)
class Checker:
    """`ledger` holds the gross paid to date by line's id. `last` is the signed submission to compare with."""

    run: Run
    booking: Booking
    ledger: Mapping[int, float]
    last: Submission | None
    rules: Rules

    def checks(self) -> list[Check]:
        inputs = self.run.inputs
        return [
            *(each for place in range(len(inputs.lines)) for each in self._of_line(place)),
            *self._of_restatement(),
            *of_curve(inputs.curve, inputs.currency, self.run.date),
            *of_versions(self.run, "The data or the choices"),
            *self._of_margin(),
            *self._of_warnings(),
        ]

    def _amount(self, amount: float | None) -> str:
        return number(amount, self.run.decimals)

    def _of_line(self, place: int) -> Iterator[Check]:
        line, reserve = self.run.inputs.lines[place], self.run.result.lines[place].reserve
        if not _is_dated(line) and self._signed_at_other_dates:
            yield check(f"amounts-{line.id}", f"{line.name}: date of the amounts", *self._brought_up_to_date(line))
        if reserve is None:
            return
        triangles = _triangles(line, self.run)
        yield check(f"ledger-{line.id}", f"{line.name}: ledger", *self._against_ledger(reserve.latest, line))
        yield check(f"diagonal-{line.id}", f"{line.name}: date of the diagonal", *self._dated(triangles["paid"]))
        if self.last and (before := next((each for each in self.last.run.inputs.lines if each.id == line.id), None)):
            changes = self._changes(_triangles(before, self.last.run), triangles)
            yield check(f"past-{line.id}", f"{line.name}: past cells", *changes)
            last = self.last.run
            yield from _of_newest_origin(line, reserve, last.result.lines[last.inputs.lines.index(before)])

    def _of_restatement(self) -> Iterator[Check]:
        """A run takes today's lines and their newest amounts, which may have moved on to a later period."""
        if self.last is None or self.last.date != self.run.date:
            return
        then, now = ({line.id: line for line in run.inputs.lines} for run in (self.last.run, self.run))
        changes = [f"{now[key].name} is added" for key in now if key not in then]
        changes += [f"{line.name} is left out" for key, line in then.items() if key not in now]
        changes += [
            f"{line.name} has other amounts"
            for key, line in now.items()
            if key in then and not _is_dated(line) and _amounts(line) != _amounts(then[key])
        ]
        figures = f"Since this date was signed, {listed(changes, 10)}." if changes else "They are as they were signed."
        yield check("restated", "The lines, and amounts that have no date", "failed" if changes else "passed", figures)

    @cached_property
    def _signed_at_other_dates(self) -> list[Submission]:
        return signed_around(self.run)

    def _brought_up_to_date(self, line: LineInputs) -> tuple[Outcome, str]:
        """Amounts without a date are taken as at any valuation date, so a version suits only one."""
        used = {reference.id for reference in line.references if reference.kind == "data"}
        for signed in self._signed_at_other_dates:
            if used & {reference.id for reference in references_of(signed.run, "data")}:
                return "failed", f"They have no date, and the same version was signed at {in_words(signed.date)}."
        return "passed", "They are not a version that was signed at another date."

    def _against_ledger(self, latest: float, line: LineInputs) -> tuple[Outcome, str]:
        typed = self.ledger.get(line.id or 0)
        if typed is None:
            return "warned", f"The latest diagonal is {self._amount(latest)}. No ledger total was typed to compare."
        gap = latest - typed
        within = abs(gap) <= max(self.rules.ledger_tolerance * abs(typed), 0.5 * 10**-self.run.decimals)
        figures = f"The latest diagonal is {self._amount(latest)} and the ledger {self._amount(typed)}"
        return "passed" if within else "failed", f"{figures}: a difference of {self._amount(gap)}."

    def _dated(self, triangle: Triangle) -> tuple[Outcome, str]:
        if not triangle.dated:
            return "warned", "Its origins are only numbered, so the diagonal has no date."
        if triangle.as_at == self.run.date:
            return "passed", f"It is at {in_words(triangle.as_at)}, the valuation date."
        return "failed", f"It is at {in_words(triangle.as_at)}, and the valuation at {in_words(self.run.date)}."

    def _changes(self, before: Mapping[str, Triangle], after: Mapping[str, Triangle]) -> tuple[Outcome, str]:
        if before and not share_an_age(before["paid"], after["paid"]):
            return "warned", "The last signed triangle has other ages, so no cell can be compared."
        changes = [
            f"{kind} {cell.origin} at {cell.age} months, from {self._amount(cell.before)} to {self._amount(cell.after)}"
            for kind in before
            if kind in after
            for cell in changed_cells(before[kind], after[kind])
        ]
        if not changes:
            return "passed", "None has changed since the last signed run."
        return "failed", f"{number(len(changes))} changed since the last signed run: {listed(changes)}."

    def _of_margin(self) -> Iterator[Check]:
        last = self.last.of_reserves if self.last else None
        now, before, rules = self.booking, last.booking if last else None, self.rules
        share = _within(now.share_of_reserve, before.share_of_reserve if before else None, rules.share_tolerance, 2)
        yield check("share", "The margin's share of the reserve", *share)
        level = _within(
            now.implied_percentile, before.implied_percentile if before else None, rules.percentile_tolerance, 1
        )
        yield check("percentile", "The implied percentile", *level)
        shown = f"The margin is {self._amount(now.amount)}{', by an override' if now.override else ''}."
        yield check("sign", "The margin is not negative", "failed" if now.amount < 0 else "passed", shown)

    def _of_warnings(self) -> Iterator[Check]:
        warnings = Shown(self.run, self.booking.net).warnings([self.booking.method])
        if self.booking.net:
            # A net figure rests on the gross projection too.
            warnings = list(dict.fromkeys([*warnings, *Shown(self.run).warnings([])]))
        return of_warnings(warnings, "For the booked method, the reader and the engine")


def _of_newest_origin(line: LineInputs, reserve: Reserve, last: LineResult) -> Iterator[Check]:
    """A method that is chosen for an origin stays with it, so a new origin starts on the line's."""
    if last.reserve is None:
        return
    now, then = reserve.origins[-1], last.reserve.origins[-1]
    if now.origin != then.origin and now.method != then.method:
        figures = f"{now.origin} is on “{now.method}”. Last time the newest, {then.origin}, was on “{then.method}”."
        yield check(f"newest-{line.id}", f"{line.name}: the newest origin's method", "warned", figures)


def _within(now: float | None, before: float | None, tolerance: float, decimals: int) -> tuple[Outcome, str]:
    if now is None:
        return "warned", "It has no value."
    if before is None:
        return "warned", f"It is {percent(now, decimals)}. There is no signed figure to compare it with."
    outcome: Outcome = "passed" if abs(now - before) <= tolerance else "failed"
    moved = f"It is {percent(now, decimals)}, against {percent(before, decimals)} last time"
    return outcome, f"{moved}. The tolerance is {percent(tolerance, 2)}."


def _is_dated(line: LineInputs) -> bool:
    return isinstance(line.best_estimate, Triangles) and line.best_estimate.triangle.dated


def _amounts(line: LineInputs) -> Document:
    return line.best_estimate.triangle if isinstance(line.best_estimate, Triangles) else line.best_estimate


def _triangles(line: LineInputs, run: Run) -> dict[str, Triangle]:
    data, net = line.best_estimate, line.reinsurance and line.reinsurance.net
    if not isinstance(data, Triangles):
        return {}
    found = {"paid": data.triangle, "incurred": data.incurred, "net": net.triangle if net else None}
    return {kind: as_valued(triangle, run.date) for kind, triangle in found.items() if triangle}
