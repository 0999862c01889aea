"""Large amounts in thousands or millions."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

from valuation.exhibits.tables import Cell, Row, Table
from valuation.inputs import Inputs

_MILLIONS = 1_000_000
_LARGE = 10_000_000


@dataclass(frozen=True)
class Scale:
    """Amounts are divided by `divisor`, and are then in `money`, such as “EUR thousands”."""

    money: str
    decimals: int = 0
    divisor: int = 1

    @classmethod
    def brief(cls, inputs: Inputs, total: float, decimals: int) -> Self:
        """The largest unit in which the total keeps five digits."""
        divisor = 1
        while abs(total) / divisor >= _LARGE and inputs.unit * divisor * 1000 <= _MILLIONS:
            divisor *= 1000
        money = inputs.model_copy(update={"unit": inputs.unit * divisor}).money()
        return cls(money, decimals if divisor == 1 else 0, divisor)

    def of(self, amount: float | None) -> float | None:
        return None if amount is None else amount / self.divisor

    def applied_to(self, table: Table) -> Table:
        """Its headings must already say the unit."""
        rows, totals = self._rows(table, table.rows), self._rows(table, table.totals)
        return replace(table, rows=rows, totals=totals, decimals=self.decimals)

    def _rows(self, table: Table, rows: Iterable[Row]) -> list[Row]:
        return [[self._cell(cell) if kind == "amount" else cell for cell, kind in table.cells(row)] for row in rows]

    def _cell(self, cell: Cell) -> Cell:
        return cell if isinstance(cell.value, str) else replace(cell, value=self.of(cell.value))
