"""Text pasted into the browser's grid: a bare block of amounts, or a whole table with its headings."""

from collections.abc import Sequence
from dataclasses import dataclass

from valuation.reading.files.cells import Cell, filled
from valuation.reading.files.decoding import decoded
from valuation.reading.files.delimited import text_sheet
from valuation.reading.files.opening import TextSource
from valuation.reading.grids.frame import find_frame
from valuation.reading.options import NO_OPTIONS, ReadingOptions
from valuation.reading.records.tables import is_table
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import Entry, Gap, decimal_mark, entry

PastedCell = float | str | None


@dataclass(frozen=True)
class Pasted:
    """A bare block as it lay. A `headed` table has no `cells` here: it is for `read_triangle`."""

    cells: tuple[tuple[PastedCell, ...], ...]
    headed: bool


def read_pasted(text: str, options: ReadingOptions = NO_OPTIONS) -> Pasted:
    remarks = Remarks()
    text = decoded(text, remarks)
    if is_table(TextSource(text), options):
        return Pasted((), headed=True)
    sheet = text_sheet(text, lone_column=True)
    frame = find_frame(sheet.rows)
    headed = frame.side is not None or (frame.top is not None and any(map(filled, sheet.rows[frame.first_row :])))
    if headed:
        return Pasted((), headed=True)
    cells = (cell for row in sheet.rows for cell in row)
    mark = decimal_mark(cells, remarks, given=options.decimal, comma_separated=sheet.comma_separated)
    return Pasted(_shown([[entry(cell, mark) for cell in row] for row in sheet.rows]), headed=False)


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
