"""A workbook, opened once. Each sheet is surveyed and loaded only when it is wanted."""

import struct
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from functools import cached_property
from io import BytesIO
from typing import Any
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from valuation.errors import InputError
from valuation.reading.files.cells import Value
from valuation.reading.files.decoding import ZIP, visible
from valuation.reading.files.workbooks.ods import survey_ods
from valuation.reading.files.workbooks.survey import LOCKED, Survey, refuse_inflation
from valuation.reading.files.workbooks.xls import survey_xls
from valuation.reading.files.workbooks.xlsx import Package

_DAMAGE = (
    *(CalamineError, BadZipFile, ParseError, ExpatError, zlib.error, struct.error),
    *(OSError, EOFError, LookupError, ValueError, OverflowError, NotImplementedError),
)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine arrives as a class that cannot be imported, and is no Exception.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            "The workbook is damaged or incomplete, and cannot be read. Open it in a spreadsheet and save it again."
        ) from error


class Workbook:
    def __init__(self, content: bytes) -> None:
        with _refusing_damage():
            self._survey = _zip_surveyor(content) if content.startswith(ZIP) else _xls_surveyor(content)
            self._book = CalamineWorkbook.from_filelike(BytesIO(content))

    def sheets(self) -> list["Worksheet"]:
        return [
            Worksheet(self, at, sheet.name, hidden=sheet.visible != SheetVisibleEnum.Visible)
            for at, sheet in enumerate(self._book.sheets_metadata)
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]

    def load(self, at: int, name: str) -> tuple[Survey, CalamineSheet]:
        with _refusing_damage():
            return self._survey(at, name), self._book.get_sheet_by_name(name)


class Worksheet:
    def __init__(self, book: Workbook, at: int, name: str, *, hidden: bool) -> None:
        self._book, self._at, self.name, self.hidden = book, at, name, hidden

    @cached_property
    def _loaded(self) -> tuple[Survey, CalamineSheet]:
        return self._book.load(self._at, self.name)

    def values(self, most_rows: int | None) -> list[list[Value]]:
        survey, sheet = self._loaded
        with _refusing_damage():
            rows: list[list[Any]] = sheet.to_python(skip_empty_area=False, nrows=most_rows)
        for at, line in enumerate(rows):
            rows[at] = [value if type(value) is float else _plain(value) for value in line]
        if survey.faults:
            rows += [[] for _ in range(len(rows), min(survey.height, most_rows or survey.height))]
            for line in rows:
                line += [""] * (survey.width - len(line))
        for (row, column), text in survey.faults.items():
            if row < len(rows):
                rows[row][column] = text
        return rows


def _plain(value: object) -> Value:
    if isinstance(value, str):
        return (value if value.isascii() else visible(value)).strip()
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return float(value) if type(value) is int else str(value).upper()


def _xls_surveyor(content: bytes) -> Callable[[int, str], Survey]:
    surveys = survey_xls(content)
    return lambda at, _: surveys[at]


def _zip_surveyor(content: bytes) -> Callable[[int, str], Survey]:
    archive = ZipFile(BytesIO(content))
    parts = archive.infolist()
    if any(part.flag_bits & 1 for part in parts) or "encrypted-package" in archive.namelist():
        raise InputError(LOCKED)
    refuse_inflation(sum(part.file_size for part in parts), len(content))
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        package = Package(archive)
        return lambda _, name: package.survey(name)
    if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
        surveys = survey_ods(archive)
        return lambda _, name: surveys[name]
    if "xl/workbook.bin" in names:
        raise InputError("The file is a binary workbook (xlsb), which cannot be read. Save it as xlsx.")
    raise InputError("The file is a zip archive or a document, and not a workbook. Give the workbook or CSV itself.")
