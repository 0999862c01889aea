"""A file as its sheets, told apart by content. A text file is one sheet with no name."""

from dataclasses import dataclass
from io import BytesIO

from valuation.reading.files.cells import Sheet, Value
from valuation.reading.files.decoding import decoded
from valuation.reading.files.delimited import text_sheet
from valuation.reading.results import Remarks

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class TextSource:
    text: str
    name: str = ""

    def head(self, rows: int) -> Sheet:
        return text_sheet("\n".join(self.text[: rows * 20_000].split("\n")[:rows]))

    def sheet(self) -> Sheet:
        return text_sheet(self.text)


@dataclass(frozen=True)
class WorkbookSource:
    content: bytes
    name: str

    def values(self) -> list[list[Value]]:
        """Every row from the sheet's first cell, as plain values. A long table is read from these."""
        from python_calamine import CalamineWorkbook

        rows = CalamineWorkbook.from_filelike(BytesIO(self.content)).get_sheet_by_name(self.name).to_python(False)
        return [[float(value) if isinstance(value, int) else value for value in row] for row in rows]  # type: ignore

    def head(self, rows: int) -> Sheet:
        return Sheet.of(self.values()[:rows], self.name)

    def sheet(self) -> Sheet:
        return Sheet.of(self.values(), self.name)


Source = TextSource | WorkbookSource


def open_file(content: bytes | str, remarks: Remarks) -> list[Source]:
    if isinstance(content, str) or not content.startswith(_WORKBOOKS):
        return [TextSource(decoded(content, remarks))]
    from python_calamine import CalamineWorkbook

    return [WorkbookSource(content, name) for name in CalamineWorkbook.from_filelike(BytesIO(content)).sheet_names]
