"""The part of a sheet around a block, with the role of each cell that was used."""

from collections.abc import Iterable

from valuation.reading.files.cells import Cell, Sheet
from valuation.reading.grids.block import Block
from valuation.reading.results import EXCERPT_COLUMNS, EXCERPT_ROWS, Excerpt, Role

_BEFORE, _AFTER = 6, 4


def excerpt(sheet: Sheet, block: Block, bad: Iterable[Cell] = ()) -> Excerpt:
    """`block` has its origins down the side."""
    used: dict[Role, Iterable[Cell]] = {
        "amount": (cell for line in block.amounts for cell in line if not cell.blank),
        "origin": block.side.cells if block.side else (),
        "age": block.top.cells if block.top else (),
        "exposure": block.premium_column or (),
        "bad": bad,
    }
    roles = {(cell.row, cell.column): role for role, cells in used.items() for cell in cells}
    rows = _window({row for row, _ in roles}, len(sheet.rows), EXCERPT_ROWS)
    columns = _window({column for _, column in roles}, len(sheet.rows[0]), EXCERPT_COLUMNS)
    return Excerpt(
        sheet=sheet.name,
        first_row=rows.start,
        first_column=columns.start,
        texts=tuple(tuple(sheet.rows[row][column].text[:200] for column in columns) for row in rows),
        roles=tuple(tuple(roles.get((row, column)) for column in columns) for row in rows),
        rows_in_all=len(sheet.rows),
        of_a_grid=True,
    )


def _window(used: set[int], size: int, most: int) -> range:
    return range(max(min(used) - _BEFORE, 0), min(max(used) + 1 + _AFTER, size))[:most]
