"""A triangle, and its changes since an earlier version, as tables to read."""

from dataclasses import dataclass

import numpy as np

from portfolios.books.models import DataVersion
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import number
from valuation.reserving.changes import changed_cells, share_an_age
from valuation.reserving.triangle import QUANTITIES, Triangle

_MOST_SHOWN = 130
_MOST_CHANGES = 500


@dataclass(frozen=True)
class Changes:
    since: DataVersion
    count: int
    table: Table
    comparable: bool


def changes_since(version: DataVersion, triangle: Triangle) -> Changes:
    old = version.triangle()
    cells = changed_cells(old, triangle) if (comparable := share_an_age(old, triangle)) else []
    rows = [(cell.origin, cell.age, cell.before, cell.after, cell.change) for cell in cells[:_MOST_CHANGES]]
    columns = [Column("Origin", "text"), Column("Age", "count"), Column("Before"), Column("Now"), Column("Change")]
    note = "Cumulative amounts. A dash is a cell that is unknown or absent."
    if len(cells) > _MOST_CHANGES:
        note += f" These are the first {_MOST_CHANGES}."
    decimals = max(decimals_in(old), decimals_in(triangle))
    return Changes(version, len(cells), Table("Changed cells", columns, rows, decimals=decimals, note=note), comparable)


def triangle_table(triangle: Triangle, title: str) -> Table:
    """On the basis on which it was given, so that it can be checked against its source cell by cell."""
    ages, future, latest = triangle.ages[:_MOST_SHOWN], triangle.future(), triangle.latest()
    exposure = [Column("Premium")] if triangle.exposure else []
    columns = [
        Column("Origin", "text"),
        Column("To date"),
        *exposure,
        *(Column(str(age), group="Age in months") for age in ages),
    ]
    rows = [
        [origin, latest[row], *([triangle.exposure[row]] if triangle.exposure else [])]
        + [_cell(triangle.amounts[row][column], future[row, column]) for column in range(len(ages))]
        for row, origin in enumerate(triangle.origins[:_MOST_SHOWN])
    ]
    total: Row = ["Total", float(latest.sum()), *[""] * (len(columns) - 2)]
    measure = QUANTITIES[triangle.measure].lower()
    note = f"{triangle.basis.capitalize()} {measure}. Shaded cells are in the future; ? is unknown."
    if max(len(triangle.origins), len(triangle.ages)) > _MOST_SHOWN:
        note += f" The first {number(_MOST_SHOWN)} origins and ages are shown; the total is of all."
    return Table(title, columns, rows, [total], decimals_in(triangle), note)


def _cell(amount: float | None, future: bool) -> Cell:
    return Cell("", style="future") if future else Cell("?" if amount is None else amount)


def decimals_in(triangle: Triangle) -> int:
    """The fewest decimals, up to three, that show every amount as it was given."""
    amounts = np.nan_to_num(np.array(triangle.amounts, dtype=float))
    return next((places for places in range(3) if np.allclose(amounts, amounts.round(places), 1e-12, 1e-9)), 3)
