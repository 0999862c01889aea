"""A latest diagonal that seems to be on another basis than the rest of its triangle."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from valuation.documents import Floats
from valuation.formatting import decimals_for, number
from valuation.reserving.diagonals import totals_before
from valuation.reserving.triangle import Triangle, as_cells

# Claims seldom give back a quarter of their total in one period, and never do so in most origins at once.
_KEPT = 0.75


@dataclass(frozen=True)
class DiagonalDoubt:
    """Increments that were entered as totals make a diagonal collapse. Totals entered as increments double it.

    `before` and `after` are the totals to date of the origins that are on both of the last two diagonals.
    """

    triangle: Triangle
    kind: Literal["collapses", "doubles"]
    before: float
    after: float

    @property
    def text(self) -> str:
        before, after = (number(total, decimals_for(self.before)) for total in (self.before, self.after))
        if self.kind == "collapses":
            symptom, cause = "collapses", "increments are entered as totals to date"
        else:
            symptom, cause = "about doubles", "totals to date are entered as increments"
        moves = f"the earlier origins' total to date goes from {before} to {after}"
        return f"The latest diagonal {symptom}, as it does when {cause}: {moves}."

    @property
    def remedy(self) -> str:
        if self.kind == "collapses":
            return "They are the period's increments: add the last totals"
        return "They are totals to date: count the last totals once"

    def corrected(self) -> Triangle:
        """An origin whose last total is unknown is left unknown."""
        amounts, before = np.array(self.triangle.amounts, dtype=float), totals_before(self.triangle)
        on_diagonal = self.triangle.months_ahead() == 0
        amounts[on_diagonal] = np.round(amounts[on_diagonal] + (before if self.kind == "collapses" else -before), 8)
        return self.triangle.changed(amounts=as_cells(amounts))


def diagonal_doubt(triangle: Triangle) -> DiagonalDoubt | None:
    before, after = _steps(triangle, 0)
    if not len(before):
        return None
    totals = float(before.sum()), float(after.sum())
    if np.mean(after < _KEPT * before) >= 1 / 2 or after.sum() < before.sum() / 2:
        return DiagonalDoubt(triangle, "collapses", *totals)
    # A young book may double in every origin, but then it did so on the diagonal before.
    earlier = _steps(triangle, -triangle.step())
    if len(earlier[0]) and _share_doubled(*earlier) < 1 / 2 and _share_doubled(before, after) > 3 / 4:
        return DiagonalDoubt(triangle, "doubles", *totals)
    return None


def _steps(triangle: Triangle, months_ahead: int) -> tuple[Floats, Floats]:
    """The totals before and on a diagonal, where both are known and the first is above zero."""
    totals, wanted = triangle.cumulative(), triangle.months_ahead()[:, 1:] == months_ahead
    before, after = totals[:, :-1][wanted], totals[:, 1:][wanted]
    known = (before > 0) & ~np.isnan(after)
    return before[known], after[known]


def _share_doubled(before: Floats, after: Floats) -> float:
    return float(np.mean(after - before >= _KEPT * before))
