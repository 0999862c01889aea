"""Text to cells: the separator is the one that leaves the figures whole."""

import csv
import io
import re
from bisect import bisect_right
from dataclasses import replace

from valuation.errors import InputError
from valuation.reading.files.cells import MOST_CELLS, MOST_LINES, TOO_LARGE, Sheet
from valuation.reading.files.tabs import CLOSED_UP, closed_up
from valuation.reading.values.numbers import spelling

_SEPARATORS = "\t;|,"
_SAMPLE_LINES, _SAMPLE_WIDTH = 30, 400
_WRAPPED = re.compile(r'"(?:[^"]|"")*"')
_WORD = re.compile(r"\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")


def text_sheet(text: str, *, lone_column: bool = False) -> Sheet:
    """With `lone_column`, lines that are each one number, such as 1,234, make a column and are not split."""
    text = text.removesuffix("\n") if lone_column else text.rstrip("\n")
    if text.count("\n") > MOST_LINES or max(map(text.count, _SEPARATORS)) > MOST_CELLS:
        raise InputError(TOO_LARGE)
    lines = text.split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0]):
        return Sheet.of(_split("\n".join(lines[1:]), declared[1]), comma_separated=declared[1] == ",")
    if lone_column and _is_one_column(lines):
        return Sheet.of([[line.strip()] for line in lines])
    separator = _separator(lines)
    if separator is None:
        return Sheet.of(_spaced(lines))
    rows = _split(text, separator)
    if separator == "\t" and (closed := closed_up(rows)):
        return replace(Sheet.of(closed), notes=[CLOSED_UP])
    return Sheet.of(rows, comma_separated=separator == ",")


def unwrapped(text: str) -> str:
    """A spreadsheet that opened a text file as one column saves each of its lines in quotation marks."""
    lines = [line for line in text[: _SAMPLE_LINES * _SAMPLE_WIDTH].split("\n")[:_SAMPLE_LINES][:-1] if line]
    if not all(map(_WRAPPED.fullmatch, lines)) or not are_unsplit([line[1:-1] for line in lines]):
        return text
    return re.sub(r'(?m)^"(.*)"$', lambda line: line[1].replace('""', '"'), text)


def are_unsplit(lines: list[str]) -> bool:
    """Whether each of these texts is a whole row, with its separators still in it."""
    return len(lines) > 2 and any(
        all(line.count(separator) > 1 and not spelling(line) for line in lines[:3]) for separator in _SEPARATORS
    )


def _is_one_column(lines: list[str]) -> bool:
    commas = [line.count(",") for line in lines]
    if len(lines) > 2 and commas == list(range(len(lines) - 1, -1, -1)):
        return False
    return all(
        "\t" not in line and (spelling(line.strip()) or not re.search(r'[;|,"]|\d\s+[-(\d]', line)) for line in lines
    )


def _split(text: str, separator: str, *, strict: bool = True) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        rows = [[field.strip() for field in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} cannot be split into cells: {error}.") from error
    for number, row in enumerate(rows if strict else (), 1):
        if any("\n" in field and field.count(separator) > 2 and re.search(r"\n\d", field) for field in row):
            raise InputError(f"Row {number} opens a quotation mark that is not closed on that line.")
    return rows


def _separator(lines: list[str]) -> str | None:
    """None where only spaces part the cells."""
    with_digits = [line[:_SAMPLE_WIDTH] for line in lines if re.search(r"\d", line)]
    sample = with_digits[:_SAMPLE_LINES] or [line[:_SAMPLE_WIDTH] for line in lines[:_SAMPLE_LINES]]
    scores = {
        separator: _digits_in_numbers([row for line in sample for row in _split(line, separator, strict=False)])
        for separator in _SEPARATORS
        if any(separator in line for line in sample)
    }
    if not scores:
        return None
    best = max(scores, key=scores.__getitem__)
    if sum("\t" in line for line in sample) * 2 > len(sample) and not re.search("[,;|]\t|\t[,;|]", "".join(sample)):
        return "\t"
    if 2 * sum(bool(re.search(rf"[^\W\d][{best}]\S", line)) for line in sample) > len(sample):
        return best
    by_spaces = _digits_in_numbers([line.split() for line in sample])
    return None if by_spaces > 1.5 * scores[best] else best


def _digits_in_numbers(rows: list[list[str]]) -> int:
    return sum(sum(map(str.isdigit, field)) for row in rows if len(row) > 1 for field in row if spelling(field))


def _spaced(lines: list[str]) -> list[list[str]]:
    """Cells parted by spaces. Where the figures stand in columns, a gap in a line is a blank cell."""
    if sum(map(len, lines)) > 10 * MOST_CELLS:
        raise InputError(TOO_LARGE)
    lines = [line.replace("\xa0", "\0").replace("\u202f", "\0") for line in lines]
    lines = [re.sub(r"(?<=[$£]) (?=[\d(])", "\0", line) if line.rstrip()[-1:] not in "$£" else line for line in lines]
    phrases = [phrase for line in lines for phrase in _PHRASE.findall(line) if not re.search("[A-Za-z]", phrase)]
    wide_gaps = any(re.search(r"\S  +\S", line) for line in lines)
    token = _PHRASE if wide_gaps and all(spelling(phrase) or " " not in phrase for phrase in phrases) else _WORD
    spans = [_spans(line, token) for line in lines]
    starts = _column_starts([found for found in spans if len(found) > 1])
    rows = []
    for line, found in zip(lines, spans, strict=True):
        places = [max(bisect_right(starts, start) - 1, 0) for start, _ in found] if starts else range(len(found))
        fields = {place: line[start:end] for place, (start, end) in zip(places, found, strict=True)}
        rows.append([fields.get(at, "").replace("\0", " ").strip('" ') for at in range(max(places, default=-1) + 1)])
    return rows


def _spans(line: str, token: re.Pattern[str]) -> list[tuple[int, int]]:
    """Where each cell of a line starts and ends. Opening words make one cell, as does a line of prose."""
    spans = [match.span() for match in token.finditer(line)]
    words = next((at for at, (start, end) in enumerate(spans) if re.search(r"\d", line[start:end])), len(spans))
    if words > 1 and token is _WORD:
        kept = len(spans) if words > 3 else words
        return [(spans[0][0], spans[kept - 1][1]), *spans[kept:]]
    return spans


def _column_starts(lines: list[list[tuple[int, int]]]) -> list[int]:
    """Where the columns start, or nothing if the lines do not stand in columns."""
    starts: list[int] = []
    reach = -1
    for start, end in sorted({span for spans in lines for span in spans}):
        if start >= reach:
            starts.append(start)
        reach = max(reach, end)
    widest = max(map(len, lines), default=0)
    apart = all(len({bisect_right(starts, start) for start, _ in spans}) == len(spans) for spans in lines)
    return starts if apart and len(starts) <= widest + 1 else []
