"""A file as its sheets, told apart by content. A text file is one sheet with no name."""

from collections.abc import Callable
from dataclasses import dataclass

from valuation.errors import InputError
from valuation.reading.files.cells import Sheet, Value
from valuation.reading.files.decoding import OFFICE, ZIP, decoded, refuse_too_large
from valuation.reading.files.delimited import text_sheet
from valuation.reading.files.markup import is_markup, tabbed
from valuation.reading.results import Remarks

_LONGEST_LINE = 20_000


@dataclass(frozen=True)
class TextSource:
    text: str
    name: str = ""
    hidden: bool = False

    def head(self, rows: int) -> Sheet:
        return text_sheet("\n".join(self.text[: rows * _LONGEST_LINE].split("\n", rows)[:rows]))

    def sheet(self) -> Sheet:
        return text_sheet(self.text)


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


def open_file(content: bytes | str, remarks: Remarks) -> list[Source]:
    if isinstance(content, str) or not content.startswith((ZIP, OFFICE)):
        text = decoded(content, remarks)
        return [TextSource(tabbed(text) if is_markup(text) else text)]
    from valuation.reading.files.workbooks.workbook import Workbook

    refuse_too_large(content)
    sheets = Workbook(content).sheets()
    if not sheets:
        raise InputError("The workbook has no sheet of cells.")
    return [WorkbookSource(sheet.values, sheet.name, sheet.hidden) for sheet in sheets]
