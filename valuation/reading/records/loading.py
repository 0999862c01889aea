"""All of a sheet's records, a batch at a time, into columns."""

import csv
from collections.abc import Iterator, Sequence
from io import StringIO

from valuation.errors import InputError
from valuation.reading.files.cells import Value
from valuation.reading.files.decoding import MOST_ROWS
from valuation.reading.files.opening import Source, TextSource
from valuation.reading.records.columns import Coder, Column, Table, letter
from valuation.reading.records.heads import Head, head_of, split
from valuation.reading.results import Progress
from valuation.reading.values.stated_dates import title_cells

_BATCH = 500
_PIECE = 1 << 15

Columns = list[Sequence[Value]]


def load_table(source: Source, progress: Progress) -> Table:
    head = head_of(source)
    if head is None:
        raise InputError("The file holds no amounts in a long table, with columns for origin, development and amount.")
    width = len(head.headings)
    batches: Iterator[Columns]
    if isinstance(source, TextSource):
        height = source.text.count("\n") + (not source.text.endswith("\n"))
        batches = _from_text(source.text, head)
    else:
        values = source.values()
        height = len(values)
        batches = (_turned(values[at : at + _BATCH], width) for at in range(head.first, height, _BATCH))
    if height - head.first > MOST_ROWS:
        raise InputError(f"The table has too many rows: the limit is {MOST_ROWS:,}.")
    coders, done = [Coder() for _ in range(width)], 0
    for number, columns in enumerate(batches):
        for coder, column in zip(coders, columns, strict=True):
            coder.add(column)
        done += len(columns[0])
        if number % 20 == 0:
            progress(done / height)
    return _table(head, coders, source.name)


def _turned(rows: Sequence[Sequence[Value]], width: int) -> Columns:
    if set(map(len, rows)) != {width}:
        rows = [[*line, *[""] * width][:width] for line in rows]
    return list(zip(*rows, strict=True))


def _from_text(text: str, head: Head) -> Iterator[Columns]:
    headings, row = head.headings, 0
    named = max(at + 1 for at, heading in enumerate(headings) if heading) if head.headed else len(headings)
    named = named if all(headings[3:named]) else len(headings)
    for piece in _pieces(text):
        if row > head.first and named == len(headings) and (columns := _plainly_split(piece, head, named)):
            row += len(columns[0])
            yield columns
            continue
        try:
            rows = list(split(StringIO(piece), head.separator, squeezed=head.squeezed))
        except csv.Error as error:
            raise InputError(
                f"A row from {row + 1} on opens a quotation mark that is not closed, or is too long."
            ) from error
        if records := rows[max(head.first - row, 0) :]:
            _refuse_misshapen(records, max(row, head.first), named, head.separator)
            yield _turned(records, len(headings))
        row += len(rows)


def _pieces(text: str) -> Iterator[str]:
    """Whole lines, cut where no quoted cell is open."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        while text.count('"', start, end) % 2 and end < min(len(text), start + 2 * _PIECE):
            end = text.find("\n", end) + 1 or len(text)
        yield text[start:end]
        start = end


def _plainly_split(piece: str, head: Head, width: int) -> Columns | None:
    """A short cut for lines that have no quotation marks and are all as wide as the table."""
    if '"' in piece or head.squeezed:
        return None
    height = piece.count("\n")
    fields = piece.replace("\n", f"{head.separator}\n{head.separator}").split(head.separator)
    if fields.pop() or len(fields) != height * (width + 1) or fields[width :: width + 1].count("\n") != height:
        return None
    return [fields[at :: width + 1] for at in range(width)]


def _refuse_misshapen(batch: list[list[str]], first: int, width: int, separator: str) -> None:
    """A stray separator moves a row's amount to another column, and a stray quotation mark swallows rows."""
    if max(map(len, batch)) > width:
        for row, line in enumerate(batch, first + 1):
            if any(field.strip() for field in line[width:]) and any(field[:1].isdigit() for field in line):
                raise InputError(
                    f"Row {row} has more cells than the table's {width} columns. "
                    f"A number or a name that holds “{separator}” needs quotation marks around it."
                )
    if "\n" in (joined := "".join(map("".join, batch))) and separator in joined:
        for row, line in enumerate(batch, first + 1):
            if any(field.partition("\n")[2].count(separator) >= width - 1 for field in line):
                raise InputError(f"Row {row} opens a quotation mark that is not closed on that line.")


def _table(head: Head, coders: list[Coder], sheet: str) -> Table:
    headings = head.headings
    columns = [
        Column(_name(headings, place), headings[place], place, head.first, coder.labels(), coder.codes())
        for place, coder in enumerate(coders)
    ]
    columns = _standing_together([column for column in columns if column.heading or any(column.labels)])
    titles = [cell.text for line in head.rows[: head.first - head.headed] for cell in title_cells(line)]
    top = [[cell.text for cell in line] for line in head.rows[: head.first - head.headed]]
    return Table(columns, top + [headings] * head.headed, [*titles, sheet], sheet, head.separator == ",")


def _standing_together(columns: list[Column]) -> list[Column]:
    """Workings beside a table stand beyond an empty column, and do not all have headings."""
    for at in range(3, len(columns)):
        if columns[at].place > columns[at - 1].place + 1 and not all(column.heading for column in columns[at:]):
            return columns[:at]
    return columns


def _name(headings: list[str], place: int) -> str:
    heading = headings[place]
    return f"{heading} ({letter(place)})" if heading and headings.count(heading) > 1 else heading or letter(place)
