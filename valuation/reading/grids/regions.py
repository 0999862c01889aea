"""A sheet cut into regions, stacked or side by side, each with one row of headings and its own titles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from valuation.reading.files.cells import Cell, Line, filled
from valuation.reading.grids.frame import heading_axis, side_axis
from valuation.reading.values.counts import count_label, counts, is_regular
from valuation.reading.values.numbers import is_number
from valuation.reading.values.period_spellings import period_label

_SIDE_WITHIN = 4
_SIDE_SAMPLE = 6


@dataclass(frozen=True)
class _Heading:
    """Labels from column `first` to `last`. `side` is the column of the labels down its own side, if it has any."""

    row: int
    first: int
    last: int
    side: int | None

    @property
    def left(self) -> int:
        return self.first if self.side is None else self.side


def regions(rows: Sequence[Line]) -> list[list[Line]]:
    headings = _headings(rows)
    if len(headings) < 2:
        return [list(rows)]
    spans = {heading: _rows_of(rows, heading, headings) for heading in headings}
    return [_region(rows, heading, spans) for heading in headings]


def _key(cell: Cell) -> tuple[str, tuple[int, ...]] | None:
    """What kind of label a cell is, and where it comes in order."""
    if label := period_label(cell):
        return "period", label[1:]
    count = count_label(cell)
    return (f"count {count.wording}", (count.number,)) if count else None


def _runs(row: Line) -> Iterator[list[int]]:
    """The places of each series of labels. One ends where the wording changes or the labels start again."""
    keys = {at: key for at, cell in enumerate(row) if not cell.blank and (key := _key(cell))}
    run: list[int] = []
    for at, key in keys.items():
        if run:
            first, last = keys[run[0]], keys[run[-1]]
            again = key == first and len(run) > 1 and keys.get(at + 1) == keys[run[1]]
            turns = at > run[-1] + 1 and (len(run) == 1 or (first < last) != (last < key))
            if key[0] != first[0] or again or turns:
                yield run
                run = []
        run.append(at)
    yield run


def _headings(rows: Sequence[Line]) -> list[_Heading]:
    found: list[_Heading] = []
    seen = set()
    for at, row in enumerate(rows[:-1]):
        for run in _runs(row):
            if len(run) < 2 or not heading_axis(row[run[0] : run[-1] + 1]):
                continue
            neighbour = found[-1] if found and found[-1].row == at else None
            start = neighbour.last + 1 if neighbour else 0
            if run[0] > start and is_number(row[run[0] - 1]):
                continue
            side = _side_column(rows, at, range(max(start, run[0] - _SIDE_WITHIN), run[0]))
            labels = tuple(row[place].text for place in run)
            sideless = not any(map(_key, row[: run[0]])) and len(run) > 2 and (labels in seen or not found)
            if side is not None or neighbour or sideless:
                seen.add(labels)
                found = [each for each in found if (each.row, each.first) != (at - 1, run[0])]
                found.append(_Heading(at, run[0], run[-1], side))
    return found


def _side_column(rows: Sequence[Line], at: int, columns: range) -> int | None:
    """A column whose labels begin just beneath row `at`, and so show that the row is not one of amounts."""
    below = rows[at + 1 : at + 1 + _SIDE_SAMPLE]
    for column in columns:
        side = side_axis(below, 0, column)
        if side is None or min(side.labels) > 1 or not (side.dated or is_regular(counts(side.cells))):
            continue
        own, first = _key(rows[at][column]), _key(side.cells[0])
        if own and first and own[0] == first[0] and len(rows[at][column].text) <= len(side.cells[0].text) + 1:
            return None
        return column
    return None


def _rows_of(rows: Sequence[Line], heading: _Heading, headings: list[_Heading]) -> range:
    stack = [each for each in headings if each.left <= heading.last and heading.left <= each.last]
    starts = [0, *(_titles_start(rows, upper, lower) for upper, lower in pairwise(stack)), len(rows)]
    at = stack.index(heading)
    return range(min(starts[at], heading.row), max(starts[at + 1], heading.row + 1))


def _titles_start(rows: Sequence[Line], upper: _Heading, lower: _Heading) -> int:
    lines = [row[max(lower.left - 1, 0) : lower.last + 1] for row in rows[upper.row + 1 : lower.row]]
    return upper.row + 1 + titles_start(lines)


def titles_start(lines: Sequence[Line]) -> int:
    """Where the titles at the end of these lines begin. Words hard beneath the figures above are their footnotes."""
    start = len(lines)
    while start and (not _holds_figures(lines[start - 1]) or (start == len(lines) and heading_axis(lines[-1]))):
        start -= 1
    blank = next((at for at in range(start, len(lines)) if not filled(lines[at])), None)
    return blank if start and blank is not None and any(map(filled, lines[blank:])) else start


def _holds_figures(line: Line) -> bool:
    return any(map(is_number, line))


def _region(rows: Sequence[Line], heading: _Heading, spans: dict[_Heading, range]) -> list[Line]:
    span = spans[heading]
    level = [each for each, other in spans.items() if each.row < span.stop and heading.row < other.stop]
    before = [each for each in level if each.last < heading.left]
    right = min((each.left for each in level if each.left > heading.last), default=len(rows[0]))
    left = heading.left if before else 0
    owner = next((each for each in reversed(before) if each.row == heading.row and each.side is not None), None)
    if heading.side is not None or owner is None:
        return [rows[at][left:right] for at in span]
    shared = [rows[at][owner.left] for at in span]
    return [
        [cell if cell.row > heading.row else cell._replace(value=""), *rows[cell.row][left:right]] for cell in shared
    ]
