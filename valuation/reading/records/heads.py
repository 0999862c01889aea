"""The first rows of a sheet: how they split, where the records start, and whether they are records at all."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, permutations

from valuation.reading.files.cells import Cell, Line, Sheet, filled, turned
from valuation.reading.files.opening import Source, TextSource
from valuation.reading.options import ReadingOptions
from valuation.reading.records import words
from valuation.reading.values.counts import count_label, counts, is_regular
from valuation.reading.values.numbers import gap, is_number
from valuation.reading.values.period_spellings import period_in_number, period_label
from valuation.reading.values.serial_dates import serial_date
from valuation.reading.values.shorthand import PART_YEARS, ROMAN, SHORT_MONTH, short_months
from valuation.reading.values.stated_dates import stated_date

_HEAD_ROWS, _HEAD_SIGNS, _MOST_COLUMNS = 60, 200_000, 1000
_SEPARATORS = "\t;|, "


@dataclass(frozen=True)
class Head:
    """Rows are `squeezed` where runs of tabs or spaces only line the columns up."""

    rows: Sequence[Line]
    first: int
    headed: bool
    separator: str
    squeezed: bool

    @property
    def headings(self) -> list[str]:
        line = self.rows[self.first - 1]
        texts = [" ".join(cell.text.split()) if self.headed else "" for cell in line]
        records = self.rows[self.first :]
        # R writes row names without a heading above them.
        if self.separator and texts[0] and not texts[-1] and _are_row_names(records):
            return ["", *texts[:-1]]
        return texts


def _are_row_names(records: Sequence[Line]) -> bool:
    return len(records) > 2 and all(
        line[0].text == str(number) and not line[-1].blank for number, line in enumerate(records[:10], 1)
    )


def split(lines: Iterable[str], separator: str, *, squeezed: bool) -> Iterator[list[str]]:
    rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    return ([field for field in row if field.strip()] for row in rows) if squeezed else rows


def head_of(source: Source) -> Head | None:
    separator, squeezed = "", False
    if isinstance(source, TextSource):
        lines = [line[:20_000] + "\n" for line in source.text[:_HEAD_SIGNS].split("\n")[:_HEAD_ROWS]]
        separator = max(_SEPARATORS, key=lambda each: _evenness(lines, each))
        squeezed = separator == " " or (separator == "\t" and _is_ragged(lines))
        try:
            values = list(islice(split(lines, separator, squeezed=squeezed), _HEAD_ROWS))
        except csv.Error:
            return None
        if separator == " ":
            values = _with_phrases(lines, values)
        rows = Sheet.of([[field.strip() for field in row[:_MOST_COLUMNS]] for row in values]).rows
    else:
        rows = source.head(_HEAD_ROWS).rows
    start = _start(rows)
    return start and Head(rows, *start, separator, squeezed)


def _with_phrases(lines: list[str], rows: list[list[str]]) -> list[list[str]]:
    """Where only spaces part the cells, headings of several words are parted by wider gaps."""
    width = Counter(len(row) for row in rows if row).most_common(1)
    phrases = ([phrase.strip('"') for phrase in re.split(r"  +", line.strip())] for line in lines)
    return [
        own if width and len(own) == width[0][0] < len(row) else row for own, row in zip(phrases, rows, strict=False)
    ]


def _evenness(lines: list[str], separator: str) -> tuple[int, bool]:
    """How many lines split into as many cells as most do. A heading tells a separator from a mark within numbers."""
    bare = [re.sub(r'"[^"]*"', "x", line) for line in lines if line.strip()]
    if separator == " ":
        widths = [len(line.split()) for line in bare if not re.search(r"[\t;|]|,\D|\D,|,.*,", line)]
    else:
        widths = [line.count(separator) + 1 for line in bare]
    wide = Counter(width for width in widths if width > 2)
    return wide.total() // max(len(bare) // 8, 1), separator != " " and separator != "," and bool(wide)


def _is_ragged(lines: list[str]) -> bool:
    rows = [line.rstrip().split("\t") for line in lines if line.strip().count("\t") > 1]
    places = {tuple(at for at, field in enumerate(row) if field.strip()) for row in rows}
    return len(places) > 1 and len(set(map(len, places))) == 1 and len(set(map(len, rows))) > 1


def _start(rows: Sequence[Line]) -> tuple[int, bool] | None:
    """The row of the first record, and whether headings stand above it."""
    at = next((at for at, line in enumerate(rows) if len(filled(line)) > 2 and sum(map(_is_figure, line)) > 1), None)
    if at is None:
        # Records whose amounts are all blank.
        return (1, True) if len(rows) > 1 and len(filled(rows[0])) > 2 == sum(map(_is_figure, rows[1])) else None
    width = len(filled(rows[at]))
    for above in range(at - 1, -1, -1):
        cells = filled(rows[above])
        if len(cells) >= max(3, width // 2) and sum(map(_is_figure, cells)) < 2 and re.search(r"\w", cells[-1].text):
            return above + 1, True
    return at, False


def _is_figure(cell: Cell) -> bool:
    return bool(is_number(cell) or period_label(cell) or SHORT_MONTH.fullmatch(cell.text))


def mostly(found: Iterable[object]) -> bool:
    verdicts = list(map(bool, found))
    return 10 * sum(verdicts) > 6 * len(verdicts)


def are_periods(cells: Line, heading: str) -> bool:
    ranked = words.origin_rank(heading) or words.development_rank(heading) or words.is_timed(heading)
    timed = words.DATE.found_in(heading) or (ranked and words.figure_named(heading) == "unknown")
    months = short_months(cell.text for cell in cells) if timed else {}
    return mostly(period_label(cell) or cell.text in months or (timed and _may_be_a_period(cell)) for cell in cells)


def _may_be_a_period(cell: Cell) -> bool:
    short = "/" in cell.text and SHORT_MONTH.fullmatch(cell.text)
    return bool(short or serial_date(cell.value) or period_in_number(cell.text))


def are_counts(cells: Line) -> bool:
    return mostly(count_label(cell) or ROMAN.fullmatch(cell.text) or PART_YEARS.fullmatch(cell.text) for cell in cells)


def holds_records(head: Head, options: ReadingOptions) -> bool:
    if options.origin_column or options.development_column or options.value_column or options.other_columns:
        return True
    if not head.headed and _narrows(head.rows[head.first :]):
        return False
    headings = head.headings
    columns = [[cell for cell in filled(line) if not gap(cell)] for line in turned(head.rows[head.first :])]
    wordings = Counter(count.wording for text in headings if (count := count_label(Cell(text, 0, 0))))
    wordings.update(re.sub(r"\d+", "", text) for text in headings if stated_date([text]))
    numbered = max(wordings.values(), default=0) > 1
    periods = [at for at, cells in enumerate(columns) if are_periods(cells, headings[at])]
    counted = [at for at, cells in enumerate(columns) if at not in periods and are_counts(cells)]
    if not numbered and any(
        words.origin_rank(headings[origin]) and _names_development(headings[other], columns[other], other in periods)
        for origin, other in permutations(periods + counted, 2)
    ):
        return True
    regular = [at for at in counted if _runs_as_ages(counts(columns[at]))]
    if (numbered or not head.headed) and sum(map(bool, columns)) > 6:
        return False
    return any(
        _repeat_as_records(columns[one], columns[other], dated=one in periods and other in periods and not numbered)
        for one, other in permutations((periods + regular)[:8], 2)
    )


def _narrows(rows: Sequence[Line]) -> bool:
    """Whether the rows grow shorter as a triangle's do, however much its small amounts look like ages."""
    widths = [width for row in rows if (width := sum(map(is_number, row)))][1:]
    return len(set(widths)) > 2 and widths == sorted(widths, reverse=True)


def _names_development(heading: str, cells: Line, dated: bool) -> bool:
    amounts = words.figure_named(heading) in ("paid", "incurred", "amount") and not words.is_timed(heading)
    if dated:
        return not amounts or not mostly(map(is_number, cells))
    return bool(words.development_rank(heading)) and not amounts


def _runs_as_ages(numbers: list[int]) -> bool:
    return is_regular(numbers) or set(numbers) in ({1}, {12})


def _repeat_as_records(one: Line, other: Line, *, dated: bool) -> bool:
    """A grid names each origin once; a long table names it again for each age."""
    by_row = {cell.row: cell.text for cell in other}
    pairs = [(cell.text, by_row[cell.row]) for cell in one if cell.row in by_row]
    if len(pairs) < 3 or 10 * len(pairs) < 8 * max(len(one), len(other)):
        return False
    if dated and all((label := period_label(line[0])) and label.kind.endswith("date") for line in (one, other)):
        return len(set(by_row.values())) > 1
    return len({first for first, _ in pairs}) < len(set(pairs)) and 4 * len(set(pairs)) > len(pairs)
