"""Text pasted into the browser's grid: a bare block of amounts, or a whole table with its headings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from valuation.errors import Ambiguity, InputError
from valuation.reading.files.cells import Cell, filled
from valuation.reading.files.decoding import decoded
from valuation.reading.files.delimited import text_sheet
from valuation.reading.files.opening import TextSource
from valuation.reading.grids.frame import find_frame
from valuation.reading.options import NO_OPTIONS, ReadingOptions
from valuation.reading.records.tables import is_table
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import Entry, Gap, decimal_mark, entry
from valuation.reserving.diagonals import totals_before
from valuation.reserving.triangle import Triangle

PastedCell = float | str | None

# A period's increments may be a small part of the totals so far, and its totals several times as much.
_LEAST_SHARE, _MOST_GROWTH = 0.01, 10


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


def read_diagonal(text: str, triangle: Triangle) -> list[float]:
    """For the triangle's latest diagonal: a column or a row; or the last column, where the origins are pasted too."""
    try:
        return _amounts(text, NO_OPTIONS)
    except Ambiguity as doubt:
        # The two readings of 2,966 differ a thousandfold, and only one is of the size of the totals so far.
        so_far = np.nansum(np.abs(totals_before(triangle)))
        for mark in doubt.choices:
            amounts = _amounts(text, ReadingOptions.checked(decimal=mark))
            if so_far * _LEAST_SHARE < np.abs(amounts).sum() < so_far * _MOST_GROWTH:
                return amounts
        raise InputError(f"{doubt.question} Paste the amounts with no mark between thousands.") from doubt


def _amounts(text: str, options: ReadingOptions) -> list[float]:
    lines = [line.rpartition("\t")[2] for line in text.strip().splitlines()] if "\n" in text.strip() else [text]
    amounts = [cell for row in read_pasted("\n".join(lines), options).cells for cell in row]
    for place, amount in enumerate(amounts, 1):
        if not isinstance(amount, float):
            raise InputError(f"Amount {place} is {f'“{amount[:40]}”' if amount else 'blank'}, which is not a number.")
    return [amount for amount in amounts if isinstance(amount, float)]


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
