"""Bytes to text, by content rather than by a file's name."""

import codecs
import re

from valuation.errors import InputError
from valuation.reading.results import Remarks

MOST_BYTES = 20_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1b]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060\x1a]")
_LINE_END = re.compile("\r{1,2}\n|[\r\x0c\x85\u2028]")
_SAVE_AS_TEXT = "Save the sheet as CSV, or copy and paste its cells."


def decoded(content: bytes | str, remarks: Remarks) -> str:
    """The text, with every line ended by a line feed."""
    if len(content) > MOST_BYTES:
        raise InputError(f"The file is too large: the limit is {MOST_BYTES // 1_000_000} MB.")
    text = content if isinstance(content, str) else _from_bytes(content, remarks)
    if _CONTROLS.search(text) or text.startswith("%PDF"):
        raise InputError(f"The file is not a table in text. {_SAVE_AS_TEXT}")
    return _LINE_END.sub("\n", _INVISIBLE.sub("", text))


def _from_bytes(content: bytes, remarks: Remarks) -> str:
    if content.startswith(_WORKBOOKS):
        raise InputError(f"The file is a workbook or an archive, and only text can be read. {_SAVE_AS_TEXT}")
    declared = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content)
    try:
        return content.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        if declared:
            raise InputError(f"The file is damaged at byte {error.start + 1}: it is not valid text.") from error
    encoding = _code_page(content)
    remarks.notes.append(f"The file is not in Unicode, and was read in the code page {encoding}.")
    return content.decode(encoding)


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
