"""The cells of a grid behind its observations."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from valuation.reading.grids.block import Block
from valuation.reading.options import DecimalMark
from valuation.reading.tracing.provenance import Signs, Term, Terms
from valuation.reading.values.numbers import Gap, entry


@dataclass(frozen=True)
class GridCells:
    """`block` has its origins down the side, and `ages` one for each of its cells. `order` puts the oldest first."""

    block: Block
    order: Sequence[int]
    ages: Sequence[Sequence[int]]
    all_ages: Sequence[int]
    mark: DecimalMark

    def __call__(self, signs: Signs) -> Terms:
        """Each amount is read again from the cell that is named, so that a wrong cell would not add up."""
        found = []
        for row, column in np.argwhere(signs).tolist():
            line, age = self.order[row], self.all_ages[column]
            if age in self.ages[line]:
                term = self._term(line, self.ages[line].index(age))
                amount = entry(term.cell, self.mark)
                if isinstance(amount, float) or amount is Gap.DASH:
                    found.append((term, signs[row, column], amount if isinstance(amount, float) else 0.0))
        found.sort(key=lambda each: (each[0].cell.row, each[0].cell.column))
        axes = {"Origin": self.block.side, "Development": self.block.top}
        return Terms(
            signs=np.array([sign for _, sign, _ in found], dtype=np.int64),
            amounts=np.array([amount for _, _, amount in found]),
            term=lambda at: found[at][0],
            headings=[name for name, axis in axes.items() if axis],
        )

    def _term(self, line: int, along: int) -> Term:
        axes = ((self.block.side, line), (self.block.top, along))
        return Term(self.block.amounts[line][along], tuple(axis.cells[at].text for axis, at in axes if axis))
