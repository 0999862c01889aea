"""What an import would change in the lines that it goes to."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from portfolios.books.models import DataVersion, Line
from portfolios.imports.models import Import
from portfolios.imports.targets import Target, open_lines
from valuation.periods import months_before, months_ended
from valuation.reserving.changes import ChangedCell, changed_cells, share_an_age
from valuation.reserving.earning import Earning
from valuation.reserving.exposure import ages_of, months_to_earn
from valuation.reserving.triangle import Triangle


@dataclass(frozen=True)
class Update:
    """A triangle of the file, beside the line's version `before` it: that of its own date, if the line has moved on."""

    target: Target
    kind: DataVersion.Kind
    triangle: Triangle
    before: DataVersion | None
    is_older: bool

    @cached_property
    def old(self) -> Triangle | None:
        """Without any diagonals that are later than the file's."""
        if self.before is None:
            return None
        old, day = self.before.triangle(), self.triangle.as_at
        if not self.is_older or not old.dated:
            return old
        return old.cut_off(day) if months_before(old.starts[0]) + old.ages[0] <= months_ended(day) else None

    @cached_property
    def is_unchanged(self) -> bool:
        before, line = self.before, self.target.line
        if before is None or line is None or before.money != line.money:
            return False
        return before.as_at in (None, self.triangle.as_at) and self.old == self.triangle

    @property
    def is_comparable(self) -> bool:
        return self.old is None or share_an_age(self.old, self.triangle)

    @cached_property
    def restated(self) -> list[ChangedCell]:
        if self.old is None or self.is_unchanged or not self.is_comparable:
            return []
        earning = self._still_earning(self.old)
        return [cell for cell in changed_cells(self.old, self.triangle) if cell.origin not in earning]

    def _still_earning(self, old: Triangle) -> set[str]:
        """Many extracts repeat today's premium at every date, so an open origin's grows with each new diagonal."""
        if self.kind.quantity != "premium" or (old.as_at == self.triangle.as_at and not self.is_older):
            return set()
        months = months_to_earn(old, Earning(origins=self.target.finding.origins or "accident"))
        return {origin for origin, age in zip(old.origins, ages_of(old), strict=True) if age < months}

    @property
    def scale(self) -> float:
        """The size of its latest amounts, over that of the line's."""
        if self.old is None or self.kind.is_count:
            return 1.0
        now, then = (float(np.abs(each.latest()).sum()) for each in (self.triangle, self.old))
        return now / then if now and then else 1.0


class Comparison:
    """Of the targets that are to be saved. `standing` has the portfolio's versions in force, by line and kind."""

    def __init__(self, draft: Import, targets: Sequence[Target]) -> None:
        self.draft, self.targets = draft, targets
        self.saved: dict[int, list[DataVersion]] = defaultdict(list)
        self.standing: dict[int, dict[str, DataVersion]] = defaultdict(dict)
        versions = DataVersion.objects.filter(line__portfolio=draft.portfolio, kind__in=DataVersion.TRIANGLES)
        for version in versions.only("line", "kind", "number", "as_at", "restatement").order_by("number"):
            self.saved[version.line_id].append(version)
            if not version.restatement:
                self.standing[version.line_id][version.kind] = version
        self.updates = [update for target in targets for update in self._updates(target)]

    def _updates(self, target: Target) -> list[Update]:
        if target.line is None:
            return [Update(target, kind, triangle, None, False) for kind, triangle in target.triangles.items()]
        before, lead = self.standing[target.line.pk], target.finding.triangle
        day = lead.as_at if lead and lead.dated else None
        own = [before[kind] for kind in target.triangles if kind in before]
        is_older = any(day and version.as_at and version.as_at > day for version in own)
        if is_older:
            before = before | {version.kind: version for version in self.saved[target.line.pk] if version.as_at == day}
        whole = DataVersion.objects.in_bulk([before[kind].pk for kind in target.triangles if kind in before])
        by_kind = {version.kind: version for version in whole.values()}
        return [Update(target, kind, each, by_kind.get(kind), is_older) for kind, each in target.triangles.items()]

    @property
    def changes(self) -> list[Update]:
        return [update for update in self.updates if not update.is_unchanged]

    @property
    def newest_version(self) -> int:
        """The id by which a colleague's later save is caught."""
        return max((version.pk for versions in self.saved.values() for version in versions), default=0)

    def last_number(self, line: Line, kind: str) -> int:
        return max((version.number for version in self.saved[line.pk] if version.kind == kind), default=0)

    def changed_since(self, version: int) -> list[Line]:
        lines = dict.fromkeys(target.line for target in self.targets if target.line)
        return [line for line in lines if any(each.pk > version for each in self.saved[line.pk])]

    @cached_property
    def new_lines(self) -> list[str]:
        return list(dict.fromkeys(target.name for target in self.targets if target.line is None))

    @cached_property
    def missing_lines(self) -> list[Line]:
        """Those with data, to which a file for the whole portfolio brings none."""
        if self.draft.line or not self.targets or not (self.draft.as_extract or len(self.draft.findings) > 1):
            return []
        filled = {target.line for target in self.targets}
        return [
            line for line in open_lines(self.draft.portfolio).values() if self.saved[line.pk] and line not in filled
        ]

    @cached_property
    def missing_kinds(self) -> dict[Line, list[DataVersion.Kind]]:
        """The triangles that a line uses, and to which the file brings nothing."""
        brought = {(update.target.line, update.kind) for update in self.updates}
        lines = dict.fromkeys(update.target.line for update in self.changes)
        missing = {
            line: [kind for kind in DataVersion.TRIANGLES if self._uses(line, kind) and (line, kind) not in brought]
            for line in filter(None, lines)
        }
        return {line: kinds for line, kinds in missing.items() if kinds}

    def _uses(self, line: Line, kind: str) -> bool:
        return kind in self.standing[line.pk] and kind not in line.left_out

    @cached_property
    def new_currencies(self) -> dict[Line, str]:
        """The lines that have data in another currency than the file's."""
        given = {target.line: target.finding.triangles.currency for target in self.targets if target.line}
        return {
            line: code for line, code in given.items() if self.saved[line.pk] and code not in ("", line.money_currency)
        }
