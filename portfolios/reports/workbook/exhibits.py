"""The tables that the pages and the PDF show, as values on a sheet."""

from collections.abc import Iterable

from portfolios.reports.workbook.sheets import Book, Sheet, Stored
from portfolios.reports.workbook.tables import grid
from valuation.exhibits.tables import Cell, Column, Table
from valuation.formatting import Kind

_WIDEST = 60


def exhibit_sheet(book: Book, name: str, title: str, tables: Iterable[Table | None]) -> None:
    """There is no sheet if there is no table."""
    if present := [table for table in tables if table]:
        sheet = book.sheet(name, title)
        if len(present) == 1:
            sheet.widths |= _widths_of_words(present[0], book.width)
        sheet.note("These are values, as the pages show them. They follow no input.")
        for table in present:
            draw(sheet, table)


def _widths_of_words(table: Table, usual: int) -> dict[int, int]:
    widths: dict[int, int] = {}
    for row in table.rows:
        for column, (cell, _) in enumerate(table.cells(row)):
            if column and isinstance(cell.value, str):
                widths[column] = min(max(widths.get(column, usual), len(cell.value) + 2), _WIDEST)
    return widths


def draw(sheet: Sheet, table: Table) -> None:
    sheet.section(table.title, table.note)
    corner, *columns = table.columns
    rows = [table.cells(row) for row in (*table.rows, *table.totals)]
    top = grid(sheet, _heading(corner), [None] * len(rows), map(_heading, columns)).top
    for place, ((label, kind), *cells) in enumerate(rows):
        is_total = place >= len(table.rows)
        sheet.label(top + place, label.value, kind, "total label" if is_total else "label")
        for column, (cell, kind) in enumerate(cells, 1):
            _put(sheet, top + place, column, cell, kind, is_total)


def _heading(column: Column) -> str:
    label = f"{column.group}: {column.label}" if column.group else column.label
    return f"{label} ({column.note})" if column.note else label


def _put(sheet: Sheet, row: int, column: int, cell: Cell, kind: Kind, is_total: bool) -> None:
    if isinstance(cell.value, str):
        sheet.write_text(row, column, cell.value, "total label" if is_total else "words")
        sheet.make_room(row, cell.value, sheet.width_of(column) - 2)
    else:
        sheet.put(row, column, Stored(cell.value), kind, "stored total" if is_total else "stored")
