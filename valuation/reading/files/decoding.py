"""Bytes to text, by content rather than by a file's name."""

import codecs
import re

from valuation.errors import InputError
from valuation.reading.results import Remarks

MOST_BYTES = 200 * 2**20
MOST_ROWS = 5_000_000
ZIP, OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 100_000
_ROOM_FOR_HEADINGS = 100
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1b]")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\x1a"
_LINE_ENDS = ("\r\r\n", "\r\n", "\r", "\x0c", "\x85", "\u2028")
_SAVE_AS_TEXT = "Save the sheet as CSV, or copy and paste its cells."


def refuse_too_large(content: bytes | str) -> None:
    if len(content) > MOST_BYTES:
        raise InputError(f"The file is too large: the limit is {MOST_BYTES // 2**20} MB.")


def visible(text: str) -> str:
    for sign in _INVISIBLE:
        text = text.replace(sign, "")
    return text


def decoded(content: bytes | str, remarks: Remarks) -> str:
    """The text, with every line ended by a line feed."""
    refuse_too_large(content)
    _refuse_too_long(content)
    text = content if isinstance(content, str) else as_written(content, remarks)
    if _CONTROLS.search(text, 0, _SAMPLE) or "\0" in text or text.startswith("%PDF"):
        raise InputError(f"The file is not a table in text. {_SAVE_AS_TEXT}")
    text = visible(text)
    for end in _LINE_ENDS:
        if end[0] in text:
            text = text.replace(end, "\n")
    return text


def _refuse_too_long(content: bytes | str) -> None:
    if isinstance(content, str):
        lines = content.count("\n") or content.count("\r")
    else:
        lines = content.count(b"\n") or content.count(b"\r")
    if lines > MOST_ROWS + _ROOM_FOR_HEADINGS:
        raise InputError(f"The file is too large: it has {lines:,} rows, and the limit is {MOST_ROWS:,}.")


def as_written(content: bytes, remarks: Remarks) -> str:
    if content.startswith((ZIP, OFFICE)):
        raise InputError(f"The file is a workbook or an archive, where text is needed. {_SAVE_AS_TEXT}")
    declared = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    declared = declared or _unmarked_utf16(content[:_SAMPLE])
    try:
        return content.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        if declared:
            raise InputError(f"The file is damaged at byte {error.start + 1}: it is not valid text.") from error
        start = content.rfind(b"\n", 0, error.start) + 1
    encoding = _code_page(content[start : start + _SAMPLE].rsplit(b"\n", 1)[0])
    remarks.notes.append(f"The file is not in Unicode, and was read in the code page {encoding}.")
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"Byte {error.start + 1} is not text in the code page {encoding}. Save as UTF-8.") from error


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = content[0::2].count(0), content[1::2].count(0)
    if max(even, odd) <= len(content) / 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(content: bytes) -> str:
    """Western European unless whole words lie outside ASCII: a table has too few letters for statistics alone."""
    if not re.search(rb"[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff]{4}", content):
        return "cp1252"
    from charset_normalizer import from_bytes

    match = from_bytes(content).best()
    if match is None:
        raise InputError(f"The file is not text in any usual encoding. {_SAVE_AS_TEXT}")
    return match.encoding
