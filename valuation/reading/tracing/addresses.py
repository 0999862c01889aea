"""Where a spreadsheet would show the cells that the reader used.

The reader tidies a file before it counts rows and columns. So each cell is looked up again in the file as it was
given, and gets only as much of an address as is found to hold its text.
"""

import csv
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from valuation.reading.files.cells import Cell, address
from valuation.reading.files.decoding import OFFICE, ZIP, as_written, visible
from valuation.reading.files.markup import is_markup
from valuation.reading.files.opening import WorkbookSource, open_file
from valuation.reading.results import Excerpt, Remarks

_SEPARATORS = "\t;|,"
_ODD_BREAKS = "\x0c\x85\u2028"
_LONGEST_ROW = 100_000
_RECORD = re.compile(
    rf'((?:(?<![^{_SEPARATORS}\r\n{_ODD_BREAKS}]) *+"(?:[^"]++|"")*+"'
    rf"|[^{_SEPARATORS}\r\n{_ODD_BREAKS}]++|[{_SEPARATORS}])*+)(\r\r\n|\r\n|.|\Z)",
    re.DOTALL,
)
_DECLARED = re.compile(r'"?sep=.?"?[\r\n]')

_UNDECLARED = "The file's first line names its separator. It is not counted as a row, since Excel does not show it."
_ONLY_ROWS = "The file's lines are not parted into cells as a spreadsheet parts them, so only the row is given."
_ONE_COLUMN = "Each line of the table stands whole in one cell of the sheet's first column."
_NOWHERE = (
    "The file is a web page, or is laid out in another way that a spreadsheet may number differently, so no address "
    "is given. Find each amount by the labels beside it."
)


@dataclass(frozen=True)
class Addresses:
    """One for each cell, such as “F12” or “Row 12”, or blank. `remark` says what is unusual in them."""

    found: Sequence[str]
    remark: str = ""


def addresses(content: bytes, sheet: str, cells: Sequence[Cell], *, in_a_grid: bool) -> Addresses:
    """`cells` are in the file's order."""
    if not cells:
        return Addresses([])
    found = (
        _in_workbook(content, sheet, cells)
        if content.startswith((ZIP, OFFICE))
        else _in_text(content, cells, in_a_grid)
    )
    return found or Addresses([""] * len(cells), _NOWHERE)


def _in_workbook(content: bytes, sheet: str, cells: Sequence[Cell]) -> Addresses | None:
    source = next(each for each in open_file(content, Remarks()) if each.name == sheet)
    rows = source.load(cells[-1].row + 1) if isinstance(source, WorkbookSource) else []
    if len(rows) <= cells[-1].row:
        return None
    if all(cell.value in rows[cell.row][cell.column : cell.column + 1] for cell in cells):
        return Addresses([cell.address for cell in cells])
    lines = [Cell(row[0], 0, 0).text if row else "" for row in rows]
    one_to_a_row = not any("\n" in line or line.count('"') % 2 for line in lines)
    if one_to_a_row and all(cell.text in lines[cell.row] for cell in cells):
        return Addresses([address(cell.row, 0) for cell in cells], _ONE_COLUMN)
    return None


def _in_text(content: bytes, cells: Sequence[Cell], in_a_grid: bool) -> Addresses | None:
    text = visible(as_written(content, Remarks()))
    wanted = {cell.row for cell in cells}
    lines = _lines(text, wanted, in_a_grid)
    if len(lines) < len(wanted):
        return None
    rows = [lines[cell.row][0] for cell in cells]
    if any(all(_holds(lines[cell.row][1], each, cell) for cell in cells) for each in _SEPARATORS):
        found = [address(row, cell.column) for row, cell in zip(rows, cells, strict=True)]
        return Addresses(found, _UNDECLARED * bool(_DECLARED.match(text)))
    if all(_mentions(lines[cell.row][1], cell.text) for cell in cells):
        return Addresses([f"Row {row + 1}" for row in rows], _ONLY_ROWS)
    return None


def renumbered(content: bytes, excerpts: Sequence[Excerpt]) -> list[Excerpt]:
    """With the row numbers that `addresses` would give. The file is gone through once for all of one layout."""
    if not excerpts or content.startswith((ZIP, OFFICE)):
        return list(excerpts)
    text = visible(as_written(content, Remarks()))
    if not (is_markup(text) or _DECLARED.match(text) or any(end in text for end in ("\r\r\n", *_ODD_BREAKS))):
        return list(excerpts)
    lines = {
        layout: _lines(text, {row for each in excerpts if each.of_a_grid == layout for row in each.rows}, layout)
        for layout in {each.of_a_grid for each in excerpts}
    }
    return [each.changed(renumbered=_numbers(each, lines[each.of_a_grid])) for each in excerpts]


def _numbers(excerpt: Excerpt, lines: dict[int, tuple[int, str]]) -> list[int | None]:
    found = [lines.get(row, (-1, "")) for row in excerpt.rows]
    holds = all(
        _mentions(line, text)
        for (_, line), texts, roles in zip(found, excerpt.texts, excerpt.roles, strict=True)
        for text, role in zip(texts, roles, strict=True)
        if role in ("amount", "bad")
    )
    return [row + 1 if holds and row >= 0 else None for row, _ in found]


def _lines(text: str, wanted: Collection[int], in_a_grid: bool) -> dict[int, tuple[int, str]]:
    """For each of the reader's rows that can be found: the spreadsheet's row, and its text."""
    if is_markup(text):
        return {}
    # The reader of grids drops a line that declares the separator, and the reader of long tables counts it.
    declared = int(bool(_DECLARED.match(text)))
    records = islice(_records(text), declared * in_a_grid, None)
    return {
        at: (row - declared, text[start:end])
        for at, (row, start, end) in enumerate(islice(records, max(wanted) + 1))
        if at in wanted and end - start < _LONGEST_ROW
    }


def _mentions(line: str, text: str) -> bool:
    return "".join(text.split()) in "".join(line.split())


def _records(text: str) -> Iterator[tuple[int, int, int]]:
    """Each row that the reader sees, as the spreadsheet's row that it is in, where that starts, and where it ends."""
    row = start = 0
    for record in _RECORD.finditer(text):
        yield row, start, record.end(1)
        if record[2] not in _ODD_BREAKS:
            row, start = row + max(record[2].count("\r"), 1), record.end()


def _holds(line: str, separator: str, cell: Cell) -> bool:
    try:
        fields = next(csv.reader([line], delimiter=separator), [])
    except csv.Error:
        return False
    return cell.column < len(fields) and fields[cell.column].strip() == cell.text
