"""What a newer triangle says differently about the past of an older one."""

import math

from valuation.documents import Document
from valuation.formatting import difference
from valuation.periods import months_before, months_ended
from valuation.reserving.triangle import Triangle, as_cells

# Summing increments in another order moves a total by its last digits, which is no change.
_ROUNDING = 1e-12


class ChangedCell(Document):
    """Cumulative amounts. None is unknown, or absent from that triangle."""

    origin: str
    age: int
    before: float | None
    after: float | None

    @property
    def change(self) -> float | None:
        return difference(self.after, self.before)


def share_an_age(old: Triangle, new: Triangle) -> bool:
    """Annual origins at December, aged 12, 24…, have no cell in common with the same ones at March, aged 3, 15…"""
    return not set(old.ages).isdisjoint(new.ages)


def changed_cells(old: Triangle, new: Triangle) -> list[ChangedCell]:
    """The cells up to the old latest diagonal that were changed, filled in or dropped."""
    dated = old.dated and new.dated
    before, after = _past(old, dated), _past(new, dated)
    newly_known = [place for place in after if place not in before and dated and sum(place) <= months_ended(old.as_at)]
    changes = []
    for place in sorted([*before, *newly_known]):
        origin, was = before[place] if place in before else (after[place][0], None)
        now = after[place][1] if place in after else None
        if not _same(was, now):
            changes.append(ChangedCell(origin=origin, age=place[1], before=was, after=now))
    return changes


def _past(triangle: Triangle, dated: bool) -> dict[tuple[int, int], tuple[str, float | None]]:
    """Each past cell's origin and amount, by the origin's month count (or its row, without dates) and the age."""
    rows = [months_before(start) for start in triangle.starts] if dated else range(len(triangle.origins))
    by_origin = zip(rows, triangle.origins, as_cells(triangle.cumulative()), triangle.future().tolist(), strict=True)
    return {
        (row, age): (origin, amount)
        for row, origin, amounts, future in by_origin
        for age, amount, ahead in zip(triangle.ages, amounts, future, strict=True)
        if not ahead
    }


def _same(before: float | None, after: float | None) -> bool:
    if before is None or after is None:
        return before is after
    return math.isclose(before, after, rel_tol=_ROUNDING)
