"""Triangles that share one row of headings, or have none: told apart by a column of names, or by starting again."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from valuation.reading.files.cells import Cell, Line, filled
from valuation.reading.grids.frame import Axis, Frame, find_frame
from valuation.reading.grids.regions import titles_start
from valuation.reading.values.numbers import gap, is_number


@dataclass(frozen=True)
class Piece:
    """The rows of one triangle. `where` holds its value in each headed column of names."""

    rows: Sequence[Line]
    frame: Frame
    where: dict[str, str] = field(default_factory=dict)


def pieces(rows: Sequence[Line]) -> list[Piece]:
    frame = find_frame(rows)
    if frame.top and frame.side and (named := _by_name(rows, frame, frame.top, frame.side)):
        return named
    starts = _restarts(rows, frame.side) if frame.side else _widenings(rows, frame.first_row)
    if not starts:
        return [Piece(rows, frame)]
    cuts = [0, *(frame.first_row + titles_start(rows[frame.first_row : at]) for at in starts), len(rows)]
    heading = [rows[frame.first_row - 1]] if frame.top else []
    parts = [list(rows[: cuts[1]])] + [
        [*rows[cut:start], *heading, *rows[start:end]]
        for start, (cut, end) in zip(starts, pairwise(cuts[1:]), strict=True)
    ]
    return [Piece(part, find_frame(part)) for part in parts]


def _is_a_name(cell: Cell) -> bool:
    return not is_number(cell) and gap(cell) is None


def _by_name(rows: Sequence[Line], frame: Frame, top: Axis, side: Axis) -> list[Piece]:
    if len(side.labels) - len({cell.text for cell in side.cells}) < 2:
        return []
    heading, first = rows[frame.first_row - 1], rows[min(side.labels)]
    columns = [
        at
        for at in range(len(heading))
        if at != frame.side_column and at not in top.labels and not heading[at].blank and not first[at].blank
        if _is_a_name(first[at]) or _is_a_code(rows, side, at)
    ]
    groups: dict[tuple[str, ...], list[Line]] = {}
    names = ("",) * len(columns)
    for at in range(min(side.labels), max(side.labels) + 1):
        if at in side.labels:
            names = tuple(rows[at][column].text or name for column, name in zip(columns, names, strict=True))
        row = [cell._replace(value="") if place in columns else cell for place, cell in enumerate(rows[at])]
        groups.setdefault(names, []).append(row)
    if len(groups) < 2:
        return []
    parts = {names: [*rows[: frame.first_row], *group] for names, group in groups.items()}
    headings = [heading[column].text for column in columns]
    return [Piece(part, find_frame(part), dict(zip(headings, names, strict=True))) for names, part in parts.items()]


def _is_a_code(rows: Sequence[Line], side: Axis, column: int) -> bool:
    """Numbers before the origins that stay the same for several of them, as a company's code does."""
    return rows[0][column].column < side.cells[0].column and 2 * len(
        {rows[at][column].text for at in side.labels}
    ) <= len(side.labels)


def _restarts(rows: Sequence[Line], side: Axis) -> list[int]:
    """The rows at which the labels start again, beside another triangle."""
    starts: list[int] = []
    seen: set[str] = set()
    for (at, cell), (_, following) in pairwise(side.labels.items()):
        if cell.text != following.text and {cell.text, following.text} <= seen:
            starts.append(at)
            seen = set()
        seen.add(cell.text)
    return [
        start
        for start, end in pairwise([*starts, len(rows)])
        if is_staircase([rows[at] for at in side.labels if start <= at < end])
    ]


def _widenings(rows: Sequence[Line], first_row: int) -> list[int]:
    """The rows at which bare figures start again after a break."""
    widths = {at: width for at in range(first_row, len(rows)) if (width := sum(map(is_number, rows[at])))}
    return [
        at
        for last, at in pairwise(widths)
        if at > last + 1 and widths[at] > widths[last] and is_staircase(rows[at : at + 3])
    ]


def is_staircase(rows: Sequence[Line]) -> bool:
    """Whether the rows have the several lengths of a triangle's."""
    lengths = {sum(is_number(cell) and cell.text != "0" for cell in filled(row)) for row in rows}
    return len(lengths - {0}) > 2
