"""A file as its sheets, told apart by content. A text file is one sheet with no name."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from valuation.errors import InputError
from valuation.reading.files.cells import Cell, Sheet, Value
from valuation.reading.files.decoding import OFFICE, ZIP, decoded, refuse_too_large
from valuation.reading.files.delimited import are_unsplit, text_sheet, unwrapped
from valuation.reading.files.markup import is_markup, tabbed, without_markdown
from valuation.reading.results import Remarks

_LONGEST_LINE = 20_000
_ROWS_SAMPLED = 60


@dataclass(frozen=True)
class TextSource:
    text: str
    name: str = ""
    hidden: bool = False

    def head(self, rows: int) -> Sheet:
        return text_sheet("\n".join(self.text[: rows * _LONGEST_LINE].split("\n", rows)[:rows]))

    def sheet(self) -> Sheet:
        return replace(text_sheet(self.text), name=self.name)


@dataclass(frozen=True)
class WorkbookSource:
    """`load` gives the first so many rows, or all of them."""

    load: Callable[[int | None], list[list[Value]]]
    name: str
    hidden: bool = False

    def values(self) -> list[list[Value]]:
        """Every row from the sheet's first cell, as plain values. An error value, such as #REF!, is its text."""
        return self.load(None)

    def head(self, rows: int) -> Sheet:
        return Sheet.of(self.load(rows)[:rows], self.name)

    def sheet(self) -> Sheet:
        return Sheet.of(self.values(), self.name)


Source = TextSource | WorkbookSource


def split_up(source: Source) -> Source:
    """A sheet whose one column holds the lines of a text file, as that text."""
    if isinstance(source, TextSource):
        return source
    head = source.load(_ROWS_SAMPLED)[:_ROWS_SAMPLED]
    if any(any(row[1:]) for row in head) or not are_unsplit([str(row[0]) for row in head if row]):
        return source
    rows = source.values()
    if any(any(row[1:]) for row in rows):
        return source
    return TextSource("\n".join(Cell(row[0], 0, 0).text if row else "" for row in rows), source.name, source.hidden)


def open_file(content: bytes | str, remarks: Remarks) -> list[Source]:
    if isinstance(content, str) or not content.startswith((ZIP, OFFICE)):
        text = decoded(content, remarks)
        return [TextSource(tabbed(text) if is_markup(text) else unwrapped(without_markdown(text)))]
    from valuation.reading.files.workbooks.workbook import Workbook

    refuse_too_large(content)
    sheets = Workbook(content).sheets()
    if not sheets:
        raise InputError("The workbook has no sheet of cells.")
    return [WorkbookSource(sheet.values, sheet.name, sheet.hidden) for sheet in sheets]
