"""A survey of every sheet of an OpenDocument spreadsheet, in which one element may stand for a million cells."""

from xml.parsers.expat import ParserCreate
from zipfile import ZipFile

from valuation.errors import InputError
from valuation.reading.files.cells import UNCALCULATED
from valuation.reading.files.workbooks.survey import (
    LOCKED,
    Survey,
    packed_size,
    refuse_inflation,
    refuse_sprawl,
)

_CELLS = ("table:table-cell", "table:covered-table-cell")
_BYTES_A_CELL = 32


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError(LOCKED)
    walk = _Walk(packed_size(archive))
    parser = ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = walk.element, walk.text
    with archive.open("content.xml") as stream:
        parser.ParseFile(stream)
    refuse_sprawl(*walk.surveys)
    return {survey.name: survey for survey in walk.surveys}


class _Walk:
    def __init__(self, packed: int) -> None:
        self.surveys: list[Survey] = []
        self._packed, self._unpacked = packed, 0
        self._rows = self._columns = range(0)
        self._in_error = False

    def element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._columns = _next(self._columns, attributes.get("table:number-columns-repeated"))
            self._cell(attributes)
        elif tag == "table:table-row":
            self._rows, self._columns = _next(self._rows, attributes.get("table:number-rows-repeated")), range(0)
        elif tag == "table:table":
            self.surveys.append(Survey(attributes.get("table:name", "")))
            self._rows = range(0)

    def text(self, text: str) -> None:
        self._grow(len(text) * len(self._rows) * len(self._columns) if text.strip() else 0)
        if self._in_error and text.strip():
            self._fault(text.strip())

    def _cell(self, attributes: dict[str, str]) -> None:
        self._in_error = attributes.get("calcext:value-type") == "error"
        valued = "office:value-type" in attributes
        if not valued and "table:formula" not in attributes:
            return
        cells = len(self._rows) * len(self._columns)
        self._grow(cells * _BYTES_A_CELL)
        self.surveys[-1].note(self._rows.stop - 1, self._columns.stop - 1, cells)
        # LibreOffice gives no type to a formula whose result is empty text, and such a formula spells that text out.
        if not valued and '""' not in attributes["table:formula"]:
            self._fault(UNCALCULATED)

    def _grow(self, size: int) -> None:
        self._unpacked += size
        refuse_inflation(self._unpacked, self._packed)

    def _fault(self, text: str) -> None:
        self.surveys[-1].faults.update({(row, column): text for row in self._rows for column in self._columns})


def _next(last: range, repeats: str | None) -> range:
    return range(last.stop, last.stop + int(repeats or 1))
