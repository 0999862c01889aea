"""Refusals that are particular to the reader."""

from collections.abc import Mapping, Sequence

from valuation.errors import InputError
from valuation.reading.files.cells import UNCALCULATED, Cell
from valuation.reading.results import Reading


def not_a_number(cell: Cell) -> str:
    if cell.value == UNCALCULATED:
        return f"Cell {cell.address} holds {cell.quoted}. Open the workbook in a spreadsheet, and save it again."
    return f"Cell {cell.address} holds {cell.quoted}, which cannot be read as a number."


class BadCells(InputError):
    """Text among the amounts.

    `reading` is the triangle with those cells unknown; `cells` maps each one's row and column in it to its text.
    """

    def __init__(self, reading: Reading, cells: Mapping[tuple[int, int], Cell]) -> None:
        first = min(cells.values(), key=lambda cell: (cell.row, cell.column))
        others = f" In all, {len(cells)} cells cannot be read." if len(cells) > 1 else ""
        super().__init__(not_a_number(first) + others)
        self.reading = reading
        self.sources = list(cells.values())
        self.cells = {place: cell.text for place, cell in cells.items()}


def refuse_repeats(cells: Sequence[Cell], values: Sequence[int], what: str) -> None:
    seen: dict[int, Cell] = {}
    for cell, value in zip(cells, values, strict=True):
        if value in seen:
            raise InputError(
                f"The {what} {cell.text} appears twice, at {seen[value].address} and {cell.address}. "
                "A grid must have each only once."
            )
        seen[value] = cell
