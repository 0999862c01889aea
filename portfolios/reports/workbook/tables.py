"""Tables with labels down the side, which grow by a column at a time."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from portfolios.reports.workbook.functions import SUM
from portfolios.reports.workbook.sheets import Cell, Content, Sheet
from portfolios.reports.workbook.terms import Term
from valuation.formatting import Kind


class Cells(list[Cell]):
    """Neighbours in one row or column."""

    total: Cell

    @cached_property
    def all(self) -> Term:
        return self[0].to(self[-1])


class Table:
    """With `totals`, a row under it holds the sum of each column that is `summed`."""

    def __init__(
        self, sheet: Sheet, corner: str, labels: Sequence[Content], kind: Kind = "text", totals: bool = False
    ) -> None:
        self.sheet, self.top, self.columns, self._totals = sheet, sheet.row + 1, 0, totals
        sheet.write_text(sheet.row, 0, corner, "corner")
        self.labels = Cells(sheet.label(self.top + row, label, kind) for row, label in enumerate(labels))
        sheet.row = self.top + len(labels) + totals
        if totals:
            sheet.write_text(sheet.row - 1, 0, "Total", "total label")

    def head(self, heading: str | float, kind: Kind = "count") -> int:
        """Open a column, and give its place."""
        self.columns += 1
        self.sheet.put(self.top - 1, self.columns, heading, kind, "heading")
        self.sheet.make_room(self.top - 1, str(heading) if isinstance(heading, str) else "", self.sheet.book.width - 4)
        if self._totals:
            self.sheet.put(self.top + len(self.labels), self.columns, "", "text", "total")
        return self.columns - 1

    def put(self, row: int, column: int, content: Content, kind: Kind = "amount") -> Cell:
        return self.sheet.put(self.top + row, column + 1, content, kind)

    def add(
        self, heading: str | float, contents: Iterable[Content], kind: Kind = "amount", summed: bool = False
    ) -> Cells:
        column = self.head(heading, "years")
        cells = Cells(self.put(row, column, content, kind) for row, content in enumerate(contents))
        if summed:
            cells.total = self.sheet.put(self.top + len(self.labels), column + 1, SUM(cells.all), kind, "total", True)
        return cells

    def across(self, row: int, contents: Iterable[Content], kind: Kind = "amount") -> Cells:
        return Cells(self.put(row, column, content, kind) for column, content in enumerate(contents))

    def down(self, column: int) -> Term:
        return self.sheet.span(self.top, column + 1, self.top + len(self.labels) - 1, column + 1)


def grid(sheet: Sheet, corner: str, labels: Sequence[Content], headings: Iterable[str | float]) -> Table:
    table = Table(sheet, corner, labels)
    for heading in headings:
        table.head(heading)
    return table
