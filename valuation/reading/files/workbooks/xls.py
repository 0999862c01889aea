"""A survey of every sheet of an Excel 97-2003 file, from its records as [MS-XLS] lays them out."""

from collections.abc import Iterator
from io import BytesIO
from struct import unpack_from

from valuation.errors import InputError
from valuation.reading.files.cells import UNCALCULATED
from valuation.reading.files.workbooks.survey import LOCKED, Survey, refuse_sprawl

_BEGIN, _END, _PASSWORD, _SHEET, _FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS = 0x809, 0x0A, 0x2F, 0x85, 0x06, 0x205, 0xBD
_CELLS = {_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS, 0x203, 0x204, 0x27E, 0xD6, 0xFD}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_ERROR_RESULT, _EMPTY_RESULT = 2, 3


def survey_xls(content: bytes) -> list[Survey]:
    """In the order of the workbook's sheets."""
    stream = _stream(content)
    surveys, empty_results, calculated = [], [], False
    for kind, body in _records(stream, 0):
        if kind == _PASSWORD:
            raise InputError(LOCKED)
        if kind == _SHEET:
            surveys.append(survey := Survey(_name(body)))
            results = _walk(stream, unpack_from("<I", body)[0], survey)
            empty_results.append([place for place, empty in results.items() if empty])
            calculated = calculated or not all(results.values())
    refuse_sprawl(*surveys)
    # A writer that never calculates stores empty text for every formula.
    for survey, places in zip(surveys, empty_results, strict=True):
        survey.faults.update(dict.fromkeys(() if calculated else places, UNCALCULATED))
    return surveys


def _stream(content: bytes) -> bytes:
    from olefile import OleFileIO

    with OleFileIO(BytesIO(content)) as container:
        if container.exists("EncryptedPackage"):
            raise InputError(LOCKED)
        for name in ("Workbook", "Book"):
            if container.exists(name):
                return bytes(container.openstream(name).read())
    raise InputError("The file is an Office document, but not a workbook. Copy the table and paste it.")


def _name(body: bytes) -> str:
    return (body[8:].decode("utf-16-le", "replace") if body[7] == 1 else body[-body[6] :].decode("latin-1")).strip()


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of one part, without those of any chart within it."""
    depth = 0
    while True:
        kind, length = unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _walk(stream: bytes, start: int, survey: Survey) -> dict[tuple[int, int], bool]:
    """Fill in the survey, and return whether each formula's result is empty."""
    results = {}
    for kind, body in _records(stream, start):
        if kind not in _CELLS:
            continue
        row, column = unpack_from("<HH", body)
        cells = (len(body) - 6) // 6 if kind == _NUMBERS else 1
        survey.note(row, column + cells - 1, cells)
        if kind == _BOOLEAN_OR_ERROR and body[7]:
            survey.faults[row, column] = _ERRORS.get(body[6], "#VALUE!")
        elif kind == _FORMULA:
            result = body[6] if body[12:14] == b"\xff\xff" else None
            results[row, column] = result == _EMPTY_RESULT
            if result == _ERROR_RESULT:
                survey.faults[row, column] = _ERRORS.get(body[8], "#VALUE!")
    return results
