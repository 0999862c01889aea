"""Text pasted into the browser's grid: a bare block of amounts, or a whole table with its headings."""

from collections.abc import Sequence
from dataclasses import dataclass

from valuation.reading.files.cells import Cell, filled
from valuation.reading.files.decoding import decoded
from valuation.reading.files.delimited import text_sheet
from valuation.reading.grids.block import find_block
from valuation.reading.grids.frame import find_frame
from valuation.reading.options import NO_OPTIONS, ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import Entry, Gap, decimal_mark, entry

PastedCell = float | str | None


@dataclass(frozen=True)
class Pasted:
    """The amounts as they lay, without any headings. If `headed`, `read_triangle` can say what they mean."""

    cells: tuple[tuple[PastedCell, ...], ...]
    headed: bool


def read_pasted(text: str, options: ReadingOptions = NO_OPTIONS) -> Pasted:
    remarks = Remarks()
    sheet = text_sheet(decoded(text, remarks), lone_column=True)
    frame = find_frame(sheet.rows)
    headed = frame.side is not None or (frame.top is not None and any(map(filled, sheet.rows[frame.first_row :])))
    rows, around = sheet.rows, []
    if headed:
        block = find_block(sheet, frame, remarks)
        rows, around = block.amounts, block.around
    cells = (cell for row in rows for cell in row)
    mark = decimal_mark(cells, remarks, given=options.decimal, comma_separated=sheet.comma_separated, around=around)
    return Pasted(_shown([[entry(cell, mark) for cell in row] for row in rows]), headed)


def _shown(entries: Sequence[Sequence[Entry]]) -> tuple[tuple[PastedCell, ...], ...]:
    """A dash is zero, except where dashes pad the corner beyond a triangle's last diagonal."""
    amounts = [
        row + column for row, line in enumerate(entries) for column, each in enumerate(line) if isinstance(each, float)
    ]
    diagonal = max([len(entries) - 1, *amounts]) if len(entries) > 1 else float("inf")
    return tuple(
        tuple(_cell(each, past=row + column <= diagonal) for column, each in enumerate(line))
        for row, line in enumerate(entries)
    )


def _cell(found: Entry, *, past: bool) -> PastedCell:
    if isinstance(found, Gap):
        return 0.0 if found is Gap.DASH and past else None
    return found.text if isinstance(found, Cell) else found
