"""Where a grid's labels stand: along a row above its amounts, down a column beside them, both or neither."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median, mode

from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell, Line, filled
from valuation.reading.values.ages import ultimates, whole_months
from valuation.reading.values.counts import (
    are_consecutive,
    count_label,
    counts,
    gaps,
    is_regular,
    names_ages,
    unit_named,
    usual_gap,
)
from valuation.reading.values.numbers import is_number, spelling
from valuation.reading.values.period_spellings import period_label

_ROWS_SEARCHED = 60
_COLUMNS_SEARCHED = 8


@dataclass(frozen=True)
class Axis:
    """Labels by their place along a line. They name periods if `dated`, and otherwise they count."""

    labels: dict[int, Cell]
    dated: bool

    @property
    def cells(self) -> list[Cell]:
        return list(self.labels.values())


@dataclass(frozen=True)
class Frame:
    """`top` lies in the row before `first_row`, and `side` in `side_column`."""

    first_row: int
    top: Axis | None = None
    side: Axis | None = None
    side_column: int = -1


def find_frame(rows: Sequence[Line]) -> Frame:
    with_figures = [at for at, row in enumerate(rows) if any(map(_may_be_a_figure, row))][:_ROWS_SEARCHED]
    for strictly in (True, False):
        for at in with_figures:
            if frame := _headed_at(rows, at, strictly=strictly):
                return frame
    first = next((at for at in with_figures if _opens_amounts(rows[at])), len(rows))
    first += _gives_the_size(rows[first:])
    return _side_only(rows, first) or Frame(first)


def _gives_the_size(rows: Sequence[Line]) -> bool:
    """Files written for a program often open with the number of rows, or of rows and columns."""
    lines = [cells for row in rows if (cells := filled(row))]
    if len(lines) < 4 or len(lines[0]) > 2 or len(lines[1]) < 3:
        return False
    return {cell.text for cell in lines[0]} <= {str(len(lines) - 1), str(len(lines[1]))}


def _may_be_a_figure(cell: Cell) -> bool:
    return any(map(str.isdigit, cell.text)) or count_label(cell) is not None


def _opens_amounts(row: Line) -> bool:
    cells = filled(row)
    numbers = sum(map(is_number, cells))
    return numbers > 1 or (numbers == 1 and (is_number(cells[0]) or period_label(cells[0]) is not None))


def dated_axis(line: Line) -> Axis | None:
    """Labels that name periods. Amounts that merely look like years do not follow one another as years do."""
    if not any(map(period_label, filled(line)[:_ROWS_SEARCHED])):
        return None
    found = {at: label for at, cell in enumerate(line) if (label := period_label(cell))}
    figures = [at for at in found if is_number(line[at])]
    if len(figures) == len(found):
        years = [label.year for label in found.values()]
        numbers = sum(map(is_number, line[min(found) : max(found) + 1]))
        if usual_gap(years) > 1 or 4 * len(found) < 3 * numbers:
            return None
    return Axis({at: line[at] for at in found}, dated=True)


def counted_axis(line: Line) -> Axis | None:
    found = {at: count for at, cell in enumerate(line) if not cell.blank and (count := count_label(cell))}
    if not found:
        return None
    wording = mode(count.wording for count in reversed(found.values()))
    kept = [at for at, count in found.items() if count.wording == wording]
    beyond = ultimates([line[at] for at in kept]) if len(kept) > 2 else []
    labels = {at: line[at] for at in kept if line[at] not in beyond} or {at: line[at] for at in kept}
    return Axis(dict(sorted((labels | _worded_otherwise(line, labels)).items())), dated=False)


def _worded_otherwise(line: Line, labels: dict[int, Cell]) -> dict[int, Cell]:
    """A first or last label that carries on the count in other words: “1 an” before “2 ans”, or “AY” before “AY+1”."""
    numbers, before, after = counts(list(labels.values())), min(labels) - 1, max(labels) + 1
    if len(numbers) < 2:
        return {}
    if before > 0 and labels[before + 1].text.replace(" ", "") == line[before].text.replace(" ", "") + "+1":
        return {before: line[before]._replace(value=f"{line[before].text}+0")}
    expected = {before: 2 * numbers[0] - numbers[1], after: 2 * numbers[-1] - numbers[-2]}
    return {
        at: line[at]
        for at, number in expected.items()
        if 0 <= at < len(line) and counts([line[at]]) == [number]
        if unit_named(line[at].text) or names_ages(line[at].text)
        if not any(words.found_in(line[at].text) for words in (vocabulary.DERIVED, vocabulary.TOTAL))
    }


def heading_axis(row: Line, *, strictly: bool = True) -> Axis | None:
    """The labels in a row that reads as headings, with no amount among them."""
    cells = filled(row)
    if sum(not (count_label(cell) or period_label(cell)) and is_number(cell) for cell in cells[:6]) > 1:
        return None
    axis = dated_axis(row)
    if axis is None or len(axis.labels) < 2:
        axis = counted_axis(row)
        if axis is None or (strictly and not _counts_plainly(axis)):
            return None
    before, after = row[: min(axis.labels)], row[max(axis.labels) + 1 :]
    if any(is_number(cell) and cell not in ultimates([*axis.cells, cell]) for cell in (*before, *after[:1])):
        return None
    return None if not strictly and any(period_label(cell) or count_label(cell) for cell in before) else axis


def _counts_plainly(axis: Axis) -> bool:
    numbers = counts(axis.cells)
    worded = not any(map(is_number, axis.cells))
    return len(set(numbers)) > 1 and (worded or (is_regular(numbers) and max(gaps(numbers)) <= 120))


def _run_in_days(cells: Line) -> bool:
    months = whole_months(counts(cells))
    return months is not None and len(months) > 2 and is_regular(months)


def _headed_at(rows: Sequence[Line], at: int, *, strictly: bool) -> Frame | None:
    top = heading_axis(rows[at], strictly=strictly)
    if top is None or _is_an_origins_row(rows, at, top) or _headings_follow(rows, at, top):
        return None
    frame = _with_side(rows, at + 1, top)
    if frame.side is None and (shifted := _without_corner(rows, at + 1, top)):
        return shifted
    if not (frame.side and frame.side.dated) and (renumbered := _numbered_from_the_origins(rows, at + 1, top)):
        return renumbered
    if frame.side is not None:
        return frame if strictly or frame.side.dated or is_regular(counts(frame.side.cells)) else None
    return frame if strictly and _stands_alone(rows, at, top) else None


def _headings_follow(rows: Sequence[Line], at: int, top: Axis) -> bool:
    """Of two rows of headings, such as column numbers over ages, the lower is read."""
    lower = heading_axis(rows[at + 1]) if at + 2 < len(rows) else None
    if lower is None or len(lower.labels) < 3 or not lower.labels.keys() <= top.labels.keys():
        return False
    start = min(lower.labels)
    labelled = [any(period_label(cell) or count_label(cell) for cell in row[:start]) for row in rows[at + 1 : at + 3]]
    return labelled == [False, True]


def _is_an_origins_row(rows: Sequence[Line], at: int, top: Axis) -> bool:
    """Small amounts can run like ages, but they have an origin beside them like those of the next row."""
    before = rows[at][: min(top.labels) + (not top.dated)]
    return at + 1 < len(rows) and any(
        (own := period_label(cell))
        and (next_one := period_label(rows[at + 1][column]))
        and own.kind == next_one.kind != "date"
        and own.kind != "either_date"
        for column, cell in enumerate(before)
    )


def _stands_alone(rows: Sequence[Line], at: int, top: Axis) -> bool:
    """Whether labels with none down the side are headings, and not the first of some amounts or records."""
    if any(sum(map(is_number, row)) > 1 for row in rows[:at]):
        return False
    below = [row[column] for row in rows[at + 1 : at + 6] for column in top.labels if not row[column].blank]
    if top.dated:
        return 2 * sum(period_label(cell) is not None for cell in below) <= len(below)
    if not below or not is_number(top.cells[-1]):
        return True
    numbers = counts(top.cells)
    sizes = [number.size for cell in below if (number := spelling(cell.value))]
    exact = len(set(gaps(numbers))) == 1 and len(numbers) > 2
    return (exact and (len(numbers) > 4 or numbers[0] == 12)) or (
        len(numbers) > 2 and median(sizes or [0]) > 5 * max(numbers)
    )


def _with_side(rows: Sequence[Line], first_row: int, top: Axis) -> Frame:
    before = range(min(top.labels))[-_COLUMNS_SEARCHED:]
    after = range(max(top.labels) + 1, len(rows[0]))[:1]
    sides = [(column, side_axis(rows, first_row, column)) for column in (*before, *after)]
    found = [(column, side) for column, side in sides if side and (column in before or (side.dated and not before))]
    if not found:
        return Frame(first_row, top)
    column, side = max(found, key=lambda each: (each[1].dated, len({cell.text for cell in each[1].cells})))
    return Frame(first_row, top, side, column)


def side_axis(rows: Sequence[Line], first_row: int, column: int) -> Axis | None:
    line = [row[column] if at >= first_row else row[column]._replace(value="") for at, row in enumerate(rows)]
    dated, counted = dated_axis(line), counted_axis(line)
    if dated and (not counted or 2 * len(dated.labels) >= len(counted.labels)):
        return dated
    if not counted or 2 * len(counted.labels) < sum(map(is_number, line)):
        return None
    return counted if usual_gap(counts(counted.cells)) <= 12 or _run_in_days(counted.cells) else None


def _without_corner(rows: Sequence[Line], first_row: int, top: Axis) -> Frame | None:
    """Headings with no cell above the origins, as R writes them, stand one place too far to the left."""
    start, end = min(top.labels), max(top.labels) + 1
    if end >= len(rows[0]) or not rows[first_row - 1][end].blank or all(row[end].blank for row in rows[first_row:]):
        return None
    side = side_axis(rows, first_row, start)
    if side is None or not (side.dated or is_regular(counts(side.cells))):
        return None
    return Frame(first_row, replace(top, labels={at + 1: cell for at, cell in top.labels.items()}), side, start)


def _numbered_from_the_origins(rows: Sequence[Line], first_row: int, top: Axis) -> Frame | None:
    """Headings such as V1, V2 and V3 number every column, and the first may be that of the origins."""
    places = list(top.labels)
    side = side_axis(rows, first_row, places[0])
    if top.dated or side is None or not side.dated or len(side.labels) < 3 or usual_gap(counts(top.cells)) != 1:
        return None
    if len(side.labels) < sum(is_number(row[places[0]]) for row in rows[first_row:]):
        return None
    if len(counts(side.cells)) == len(side.labels) and not are_consecutive(counts(side.cells)):
        return None
    return Frame(first_row, replace(top, labels=dict(zip(places[1:], top.cells, strict=False))), side, places[0])


def _side_only(rows: Sequence[Line], first_row: int) -> Frame | None:
    if first_row == len(rows) or len(filled(rows[first_row])) < 2:
        return None
    column = next(at for at, cell in enumerate(rows[first_row]) if not cell.blank)
    side = side_axis(rows, first_row, column)
    if side is None or first_row not in side.labels:
        return None
    if is_number(side.cells[0]):
        figures = sum(is_number(row[column]) for row in rows[first_row:])
        steps = {abs(later - earlier) for earlier, later in pairwise(counts(side.cells))}
        counted = len(side.labels) > 2 and len(steps) == 1 and is_regular(counts(side.cells))
        if len(side.labels) < max(figures - 1, 2) or not (side.dated or counted):
            return None
    return Frame(first_row, None, side, column)
