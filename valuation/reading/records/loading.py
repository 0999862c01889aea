"""All of a sheet's records, a batch at a time, into columns."""

import csv
from collections.abc import Iterator, Sequence
from itertools import islice

from valuation.errors import InputError
from valuation.reading.files.cells import Value, filled
from valuation.reading.files.opening import Source, TextSource
from valuation.reading.records.columns import Coder, Column, Table, letter
from valuation.reading.records.heads import Head, head_of, split
from valuation.reading.results import Progress

MOST_ROWS = 5_000_000

_BATCH = 500
_PIECE = 1 << 20


def load_table(source: Source, progress: Progress) -> Table:
    head = head_of(source)
    if head is None:
        raise InputError("The file holds no amounts in a long table, with columns for origin, development and amount.")
    rows: Iterator[Sequence[Value]]
    if isinstance(source, TextSource):
        height = source.text.count("\n") + (not source.text.endswith("\n"))
        rows = split(_lines(source.text), head.separator, squeezed=head.squeezed)
    else:
        values = source.values()
        height, rows = len(values), iter(values)
    if height - head.first > MOST_ROWS:
        raise InputError(f"The table has too many rows: the limit is {MOST_ROWS:,}.")
    headings = head.headings
    coders = [Coder() for _ in headings]
    named = max(at + 1 for at, heading in enumerate(headings) if heading) if head.headed else len(headings)
    for row, batch in _batches(islice(rows, head.first, None), head.first):
        if head.separator:
            _refuse_misshapen(batch, row, named, head.separator)
        if set(map(len, batch)) != {len(coders)}:
            batch = [[*line, *[""] * len(coders)][: len(coders)] for line in batch]
        for coder, column in zip(coders, zip(*batch, strict=True), strict=True):
            coder.add(column)
        if (row - head.first) % (40 * _BATCH) == 0:
            progress(row / height)
    return _table(head, coders, source.name)


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE)
        end = len(text) if end < 0 else end
        yield from [line + "\n" for line in text[start:end].split("\n")]
        start = end + 1


def _batches(rows: Iterator[Sequence[Value]], row: int) -> Iterator[tuple[int, list[Sequence[Value]]]]:
    try:
        while batch := list(islice(rows, _BATCH)):
            yield row, batch
            row += len(batch)
    except csv.Error as error:
        raise InputError(
            f"A row from {row + 1} on opens a quotation mark that is not closed, or is too long."
        ) from error


def _refuse_misshapen(batch: list[Sequence[Value]], first: int, width: int, separator: str) -> None:
    """A stray separator moves a row's amount to another column, and a stray quotation mark swallows rows."""
    if max(map(len, batch)) > width:
        for row, line in enumerate(batch, first + 1):
            if any(str(field).strip() for field in line[width:]) and any(str(field)[:1].isdigit() for field in line):
                raise InputError(
                    f"Row {row} has more cells than the table's {width} columns. "
                    f"A number or a name that holds “{separator}” needs quotation marks around it."
                )
    if "\n" in (joined := "".join(map("".join, batch))) and separator in joined:  # type: ignore[arg-type]
        for row, line in enumerate(batch, first + 1):
            if any(str(field).partition("\n")[2].count(separator) >= width - 1 for field in line):
                raise InputError(f"Row {row} opens a quotation mark that is not closed on that line.")


def _table(head: Head, coders: list[Coder], sheet: str) -> Table:
    headings = head.headings
    columns = [
        Column(_name(headings, place), headings[place], place, head.first, coder.labels, coder.codes())
        for place, coder in enumerate(coders)
        if headings[place] or any(coder.labels)
    ]
    titles = [cell.text for line in head.rows[: head.first - head.headed] for cell in filled(line)]
    top = [[cell.text for cell in line] for line in head.rows[: head.first - head.headed]]
    return Table(columns, top + [headings] * head.headed, [*titles, sheet], sheet, head.separator == ",")


def _name(headings: list[str], place: int) -> str:
    heading = headings[place]
    return f"{heading} ({letter(place)})" if heading and headings.count(heading) > 1 else heading or letter(place)
