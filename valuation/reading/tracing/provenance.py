"""Which cells of a file make up an amount of the triangle that was read from it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from valuation.documents import Floats
from valuation.periods import months_before
from valuation.reading.files.cells import Cell
from valuation.reserving.triangle import Basis, Triangle

Signs = NDArray[np.int64]


class Term(NamedTuple):
    """A cell, and the labels that put it in its origin and period."""

    cell: Cell
    labels: tuple[str, ...]


@dataclass(frozen=True)
class Terms:
    """The filled cells of a sum, in the file's order. Each of the `amounts` is added or taken away, by its sign.

    `term` describes one, since a million are too many to describe. `headings` name the labels, and `column` the
    amounts of a long table. `totals` are each a claim's to date.
    """

    signs: Signs
    amounts: Floats
    term: Callable[[int], Term]
    headings: Sequence[str]
    column: str = ""
    totals: bool = False


# Given a sign for each origin and age that a layout observed, it finds their cells.
Locator = Callable[[Signs], Terms]


@dataclass(frozen=True)
class Provenance:
    """`observed` is the triangle before any regrouping: the first rows and columns of observations of that `shape`."""

    observed: Triangle
    shape: tuple[int, ...]
    locate: Locator

    def terms(self, triangle: Triangle, row: int, column: int, basis: Basis) -> Terms:
        signs = self._to_date(triangle, row, column)
        if basis == "incremental" and column:
            signs -= self._to_date(triangle, row, column - 1)
        return self.locate(signs)

    def _to_date(self, triangle: Triangle, row: int, column: int) -> Signs:
        """Of each origin that joined this row: its total at the cell's date, or its increments up to then."""
        starts, signs = [months_before(start) for start in triangle.starts], np.zeros(self.shape, dtype=np.int64)
        for at, start in enumerate(map(months_before, self.observed.starts)):
            reached = int(np.searchsorted(self.observed.ages, starts[row] + triangle.ages[column] - start, "right"))
            if reached and np.searchsorted(starts, start, "right") == row + 1:
                signs[at, reached - 1 if self.observed.basis == "cumulative" else 0 : reached] = 1
        return signs
