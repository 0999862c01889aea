"""The checks of the lines and their data."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from portfolios.review.checks.common import Finding, check
from portfolios.review.checks.earning import earned_shares
from portfolios.review.models import Submission
from portfolios.review.selectors import references_of, signed_around
from portfolios.runs.models import Run
from valuation.documents import Document
from valuation.formatting import listed, number
from valuation.inputs import LineInputs
from valuation.periods import in_words
from valuation.reserving.changes import changed_cells, share_an_age
from valuation.reserving.diagonal_doubts import diagonal_doubt
from valuation.reserving.projection import as_valued
from valuation.reserving.report import Reserve
from valuation.reserving.sources import Triangles
from valuation.reserving.triangle import Triangle
from valuation.results import LineResult
from valuation.review.submission import Check


@dataclass(frozen=True)
class LineChecks:
    """`ledger` holds the gross paid to date by line's id, in the line's own currency."""

    run: Run
    last: Submission | None
    ledger: Mapping[int, float]
    ledger_tolerance: float

    def checks(self) -> Iterator[Check]:
        for line, result in zip(self.run.inputs.lines, self.run.result.lines, strict=True):
            if not _is_dated(line) and self._signed_at_other_dates:
                yield check(f"amounts-{line.id}", f"{line.name}: date of the amounts", *self._brought_up_to_date(line))
            yield from self._of_negative_reserves(line, result)
            if result.reserve:
                yield from self._of_triangles(line, result.reserve)
        if self._has_no_ledger:
            yield check("ledger", "The ledger", "warned", "No line's latest diagonal was compared with the ledger.")
        if self.last and self.last.date == self.run.date:
            yield check("restated", "The lines, and amounts that have no date", *self._restated())
        elif self.last and (changes := self._added_and_dropped()):
            yield check("lines", "The lines", "warned", f"Since {in_words(self.last.date)}, {listed(changes, 10)}.")

    def _of_triangles(self, line: LineInputs, reserve: Reserve) -> Iterator[Check]:
        triangles = _triangles(line, self.run)
        if not self._has_no_ledger:
            yield check(f"ledger-{line.id}", f"{line.name}: ledger", *self._against_ledger(reserve.latest, line))
        yield check(f"diagonal-{line.id}", f"{line.name}: date of the diagonal", *self._dated(line))
        yield from _of_diagonals(line, triangles)
        then, result = self._last_lines.get(line.id, (None, None))
        if self.last and then and result:
            changes = self._changes(line, _triangles(then, self.last.run), triangles)
            yield check(f"past-{line.id}", f"{line.name}: past cells", *changes)
            yield from _of_newest_origin(line, reserve, result)
        at_another_date = result if self.last and self.last.date != self.run.date else None
        if finding := earned_shares(self.run.inputs, line, at_another_date):
            yield check(f"earned-{line.id}", f"{line.name}: earned share", *finding)

    def _of_negative_reserves(self, line: LineInputs, result: LineResult) -> Iterator[Check]:
        reserves = {"gross": result.undiscounted, "net": result.net.undiscounted if result.net else None}
        negative = [
            f"{self._amount(reserve, line)} {side}"
            for side, reserve in reserves.items()
            if round(reserve or 0, self.run.decimals) < 0
        ]
        if negative:
            figures = f"The undiscounted reserve is negative: {listed(negative)}."
            yield check(f"reserve-{line.id}", f"{line.name}: sign of the reserve", "failed", figures)

    @cached_property
    def _has_no_ledger(self) -> bool:
        """That is then said once, and not for each of several lines."""
        return not self.ledger and sum(line.reserve is not None for line in self.run.result.lines) > 1

    @cached_property
    def _last_lines(self) -> dict[int | None, tuple[LineInputs, LineResult]]:
        lines = zip(self.last.run.inputs.lines, self.last.run.result.lines, strict=True) if self.last else ()
        return {line.id: (line, result) for line, result in lines}

    @cached_property
    def _signed_at_other_dates(self) -> list[Submission]:
        return signed_around(self.run)

    def _amount(self, amount: float | None, line: LineInputs) -> str:
        figure = number(amount, self.run.decimals)
        return f"{line.currency} {figure}" if self.run.inputs.is_foreign(line) and amount is not None else figure

    def _added_and_dropped(self) -> list[str]:
        now = {line.id: line for line in self.run.inputs.lines}
        added = [f"{line.name} is added" for key, line in now.items() if key not in self._last_lines]
        return added + [f"{line.name} is left out" for key, (line, _) in self._last_lines.items() if key not in now]

    def _restated(self) -> Finding:
        changes = self._added_and_dropped()
        for line in self.run.inputs.lines:
            then, _ = self._last_lines.get(line.id, (line, None))
            if not _is_dated(line) and _amounts(line) != _amounts(then):
                changes.append(f"{line.name} has other amounts")
        if changes:
            return "failed", f"Since this date was signed, {listed(changes, 10)}."
        return "passed", "They are as they were signed."

    def _brought_up_to_date(self, line: LineInputs) -> Finding:
        """Amounts without a date are taken as at any valuation date, so a version suits only one."""
        used = {reference.id for reference in line.references if reference.kind == "data"}
        for signed in self._signed_at_other_dates:
            if used & {reference.id for reference in references_of(signed.run, "data")}:
                return "failed", f"They have no date, and the same version was signed at {in_words(signed.date)}."
        return "passed", "They are not a version that was signed at another date."

    def _against_ledger(self, latest: float, line: LineInputs) -> Finding:
        typed, diagonal = self.ledger.get(line.id or 0), f"The latest diagonal is {self._amount(latest, line)}"
        if typed is None:
            return "warned", f"{diagonal}. No ledger total was typed to compare."
        gap = latest - typed
        within = abs(gap) <= max(self.ledger_tolerance * abs(typed), 0.5 * 10**-self.run.decimals)
        figures = f"{diagonal} and the ledger {self._amount(typed, line)}: a difference of {self._amount(gap, line)}."
        return "passed" if within else "failed", figures

    def _dated(self, line: LineInputs) -> Finding:
        triangle, *_ = _triangles(line, self.run).values()
        if not triangle.dated:
            return "warned", "Its origins are only numbered, so the diagonal has no date."
        if triangle.as_at == self.run.date:
            return "passed", f"It is at {in_words(triangle.as_at)}, the valuation date."
        return "failed", f"It is at {in_words(triangle.as_at)}, and the valuation at {in_words(self.run.date)}."

    def _changes(self, line: LineInputs, before: Mapping[str, Triangle], after: Mapping[str, Triangle]) -> Finding:
        shared = [kind for kind in before if kind in after and share_an_age(before[kind], after[kind])]
        if before and not shared:
            return "warned", "The last signed triangle has other ages, so no cell can be compared."
        changes = [
            f"{kind} {cell.origin} at {cell.age} months, "
            f"from {self._amount(cell.before, line)} to {self._amount(cell.after, line)}"
            for kind in shared
            for cell in changed_cells(before[kind], after[kind])
        ]
        if not changes:
            return "passed", "None has changed since the last signed run."
        return "failed", f"{number(len(changes))} changed since the last signed run: {listed(changes)}."


def _of_diagonals(line: LineInputs, triangles: Mapping[str, Triangle]) -> Iterator[Check]:
    doubts = {kind: diagonal_doubt(triangle) for kind, triangle in triangles.items()}
    if figures := " ".join(f"{kind.capitalize()}: {doubt.text}" for kind, doubt in doubts.items() if doubt):
        yield check(f"latest-{line.id}", f"{line.name}: amounts on the diagonal", "failed", figures)


def _of_newest_origin(line: LineInputs, reserve: Reserve, last: LineResult) -> Iterator[Check]:
    """A method that is chosen for an origin stays with it, so a new origin starts on the line's."""
    if last.reserve is None:
        return
    now, then = reserve.origins[-1], last.reserve.origins[-1]
    if now.origin != then.origin and now.method != then.method:
        figures = f"{now.origin} is on “{now.method}”. Last time the newest, {then.origin}, was on “{then.method}”."
        yield check(f"newest-{line.id}", f"{line.name}: the newest origin's method", "warned", figures)


def _is_dated(line: LineInputs) -> bool:
    return isinstance(line.best_estimate, Triangles) and line.best_estimate.triangle.dated


def _amounts(line: LineInputs) -> Document:
    return line.best_estimate.triangle if isinstance(line.best_estimate, Triangles) else line.best_estimate


def _triangles(line: LineInputs, run: Run) -> dict[str, Triangle]:
    """The claims, lead triangle first. Premium is left out, since an open year's is restated as a matter of course."""
    sides = {"": line.best_estimate, "net ": line.reinsurance and line.reinsurance.net}
    return {
        side + triangle.measure: as_valued(triangle, run.date)
        for side, data in sides.items()
        if isinstance(data, Triangles)
        for triangle in (data.triangle, data.incurred)
        if triangle
    }
