"""A survey of one sheet of an xlsx or xlsm file, by a quick scan of its XML."""

import re
from collections.abc import Iterator
from functools import cached_property
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from valuation.errors import InputError
from valuation.reading.files.cells import UNCALCULATED, column_number
from valuation.reading.files.workbooks.survey import (
    MOST_EMPTY,
    Survey,
    packed_size,
    refuse_inflation,
    refuse_sprawl,
)

_CHUNK = 2_000_000
_LONG_TEXT = 300
_PREFIX = re.compile(rb"<(/?)\w+:")
_PLACED = re.compile(rb"""<c\s(?:[^>]*?\s)??r=["']([A-Z]+)(\d+)["'][^>]*+(?<!/)>(?!</c>)""")
_ELEMENT = re.compile(rb"<row\b([^>]*)>|<c\b([^>]*?)(?:/>|>(.*?)</c>)", re.DOTALL)
_REFERENCE = re.compile(rb"""\br=["']([A-Z]*)(\d+)""")
_KIND = re.compile(rb"""\bt=["'](\w+)""")
_VALUE = re.compile(rb"<v\b[^>]*>([^<]+)")
_UNUSUAL = re.compile(rb"""<f[\s>/]|t=["']e["']""")
_SHARED = re.compile(rb"""t=["']s["'][^>]*><v>(\d+)""")


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        book = fromstring(archive.read("xl/workbook.xml"))
        links = {
            link.get("Id"): link.get("Target", "") for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        }
        self._parts = {
            sheet.get("name"): "xl/" + links[link].removeprefix("/").removeprefix("xl/")
            for sheet in book.iterfind(".//{*}sheet")
            for attribute, link in sheet.items()
            if attribute.endswith("}id") and link in links
        }
        # A writer that never calculates stores 0 for each formula, and asks for a calculation on opening.
        self._stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))

    def survey(self, name: str) -> Survey:
        survey, elements, text, row = Survey(name), 0, 0, -1
        for chunk in self._chunks(self._parts[name]):
            cells = chunk.count(b"<c ") + chunk.count(b"<c>")
            elements += cells + chunk.count(b"<row")
            if _UNUSUAL.search(chunk) or cells != chunk.count(b'<c r="'):
                row = self._walk(chunk, survey, row)
            elif b"</c>" in chunk and (places := _PLACED.findall(chunk)):
                columns, rows = map(set, zip(*places, strict=True))
                row = max(map(int, rows)) - 1
                survey.note(row, max(column_number(each.decode()) for each in columns), len(places))
            if self._long_texts:
                text += sum(self._long_texts.get(index, 0) for index in _SHARED.findall(chunk))
                refuse_inflation(text, packed_size(self._archive))
            if elements > MOST_EMPTY / 2 + 10 * survey.filled:
                raise InputError(
                    f"The sheet “{name}” is too large: it holds over a million empty rows or cells. "
                    "Delete them, or copy the table to a new workbook."
                )
        refuse_sprawl(survey)
        return survey

    @cached_property
    def _long_texts(self) -> dict[bytes, int]:
        """A shared text is stored once, but is copied into every cell that shows it."""
        if "xl/sharedStrings.xml" not in self._archive.namelist():
            return {}
        texts = self._archive.read("xl/sharedStrings.xml").split(b"</si>")
        return {b"%d" % index: len(text) for index, text in enumerate(texts) if len(text) > _LONG_TEXT}

    def _chunks(self, part: str) -> Iterator[bytes]:
        """The sheet in pieces that end between rows, without namespace prefixes."""
        rest = b""
        with self._archive.open(part) as stream:
            while block := stream.read(_CHUNK):
                rest += block
                if b":row" in rest or b":c " in rest:
                    rest = _PREFIX.sub(rb"<\1", rest)
                cut = max(rest.rfind(b"<row"), 0)
                yield rest[:cut]
                rest = rest[cut:]
        yield rest

    def _walk(self, chunk: bytes, survey: Survey, row: int) -> int:
        """Look at each cell in turn, and return the last row. A row or cell with no address follows the last."""
        column = -1
        for match in _ELEMENT.finditer(chunk):
            of_row, of_cell, body = match.groups()
            place = _REFERENCE.search(of_row or of_cell or b"")
            if of_cell is None:
                row, column = int(place[2]) - 1 if place else row + 1, -1
                continue
            row, column = (int(place[2]) - 1, column_number(place[1].decode())) if place else (row, column + 1)
            if body:
                survey.note(row, column)
                if fault := self._fault(of_cell, body):
                    survey.faults[row, column] = fault
        return row

    def _fault(self, attributes: bytes, body: bytes) -> str | None:
        kind = found[1] if (found := _KIND.search(attributes)) else b"n"
        value = found[1] if (found := _VALUE.search(body)) else None
        if kind == b"e":
            return (value or b"#VALUE!").decode()
        if b"<f" not in body or kind == b"inlineStr":
            return None
        missing = value is None and (kind != b"str" or b"<v" not in body)
        return UNCALCULATED if missing or (self._stale and value == b"0") else None
