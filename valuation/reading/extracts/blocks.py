"""One line's amounts of one basis and measure, before they become a triangle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from valuation.documents import Floats
from valuation.periods import Grain
from valuation.reading.extracts.options import MEASURES, SIDES
from valuation.reading.records.columns import Column, Indices, Table
from valuation.reading.results import Reading


@dataclass(frozen=True)
class Cells:
    """Cells of a column that make up a block, each with its origin's start and its age, in months.

    A cell counts with its `sign` at its own age, and at every later one too if it is `carried`.
    """

    column: Column
    labels: Sequence[Column]
    records: Indices
    starts: Indices
    ages: Indices
    numbers: Floats
    table: Table
    carried: bool
    sign: int = 1

    def row(self, at: int) -> str:
        sheet = f" of sheet “{self.table.sheet}”" if self.table.sheet else ""
        return f"row {self.column.first_row + self.records[at] + 1}{sheet}"


@dataclass(frozen=True)
class Block:
    """`amounts` are totals to date by origin and age, NaN where unknown. `ends` is the month count of the last.

    A long table's block has `cells`. A grid's has a `place`, and until its amounts are changed, a `reading`.
    """

    line: str
    currency: str
    side: str
    measure: str
    names: Mapping[int, str]
    grain: Grain
    dated: bool
    starts: Indices
    ages: Indices
    amounts: Floats
    ends: int
    origins: str = "accident"
    cells: Sequence[Cells] = ()
    place: str = ""
    reading: Reading | None = None

    @property
    def described(self) -> str:
        return f"{SIDES[self.side]} {MEASURES[self.measure]}".lower()

    def where(self, start: int | None = None, age: int | None = None) -> str:
        """The row that holds a cell, or else the last row by date."""
        if not self.cells:
            return self.place
        cells = self.cells[0]
        matches = np.flatnonzero((cells.starts == start) & (cells.ages == age))
        return cells.row(int(matches[0] if len(matches) else np.argmax(cells.starts + cells.ages)))

    def on(self, starts: Indices, ages: Indices) -> Self:
        """With more origins and ages, at which nothing is known."""
        amounts = np.full((len(starts), len(ages)), np.nan)
        amounts[np.ix_(starts.searchsorted(self.starts), ages.searchsorted(self.ages))] = self.amounts
        return replace(self, starts=starts, ages=ages, amounts=amounts)

    def times(self, sign: int) -> Self:
        cells = [replace(each, sign=sign * each.sign) for each in self.cells]
        return replace(self, amounts=sign * self.amounts + 0.0, cells=cells, reading=None)

    def plus(self, other: Self) -> Self:
        """Of two blocks on the same origins and ages."""
        return replace(self, amounts=self.amounts + other.amounts, cells=[*self.cells, *other.cells], reading=None)


def zero_before_first(amounts: Floats) -> Floats:
    """With zero up to each origin's first known amount, as for a region or a treaty that has had no claim yet."""
    return np.where((~np.isnan(amounts)).cumsum(axis=-1) == 0, 0.0, amounts)
