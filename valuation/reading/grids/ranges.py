"""A block whose amounts the user has pointed to. Its labels and titles are read from beside it."""

import re
from collections.abc import Iterable, Sequence

from valuation.errors import InputError
from valuation.periods import MOST_PERIODS
from valuation.reading import vocabulary
from valuation.reading.files.cells import TOO_LARGE, Line, column_number, filled
from valuation.reading.grids.block import Block, headings_in, names_premiums
from valuation.reading.grids.frame import Axis, counted_axis, dated_axis
from valuation.reading.grids.regions import titles_start
from valuation.reading.values.counts import counts, is_regular
from valuation.reading.values.numbers import is_number

_CORNER = r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})"
_LABELS_WITHIN = 4


def parsed_range(text: str) -> tuple[range, range]:
    """The rows and the columns."""
    match = re.fullmatch(rf"{_CORNER} ?: ?{_CORNER}", text.strip().upper())
    if not match:
        raise InputError(f"“{text[:40]}” is not a range of cells. Write it like B4:K13.")
    top, bottom = sorted((int(match[2]), int(match[4])))
    left, right = sorted((column_number(match[1]), column_number(match[3])))
    return range(top - 1, bottom), range(left, right + 1)


def block_at(rows: Sequence[Line], text: str) -> Block:
    down, along = parsed_range(text)
    amounts: list[Line] = [row[along.start : along.stop] for row in rows[down.start : down.stop]]
    if not any(is_number(cell) for line in amounts for cell in line):
        raise InputError(f"The range {text} holds no amounts.")
    if max(len(amounts), len(amounts[0])) > MOST_PERIODS:
        raise InputError(TOO_LARGE)
    own, above = rows[down.start : down.stop], rows[: down.start]
    top = _nearest_axis(row[along.start : along.stop] for row in reversed(above))
    side = _nearest_axis([row[column] for row in own] for column in reversed(range(along.start)))
    _refuse_labels_within(amounts, text, top, side)
    heading_row = top.cells[0].row if top else down.start
    left = side.cells[0].column if side and along.start - side.cells[0].column <= _LABELS_WITHIN else along.start
    left = max(left - (left == 1), 0)
    lines = [row[left : along.stop] for row in rows[:heading_row]]
    titled = [*lines[titles_start(lines) :], *(row[left : along.start + 1] for row in above[heading_row:][:1])]
    beside = (*range(left, along.start), *range(along.stop, len(rows[0]))[:2]) if top else ()
    columns = {at: [row[at] for row in own] for at in beside}
    premiums = next((cells for at, cells in columns.items() if names_premiums([rows[heading_row][at]], cells)), None)
    return Block(amounts, top, side, headings_in(titled, premiums), [], premiums)


def _axis(line: Line) -> Axis | None:
    if dated := dated_axis(line):
        return dated if 2 * len(dated.labels) > len(filled(line)) else None
    counted = counted_axis(line)
    if not counted or 2 * len(counted.labels) <= len(line):
        return None
    return counted if len(line) == 1 or is_regular(counts(counted.cells)) or not is_number(counted.cells[0]) else None


def _nearest_axis(lines: Iterable[Line]) -> Axis | None:
    for line in lines:
        if axis := _axis(line):
            for at, cell in enumerate(line):
                if at not in axis.labels:
                    holds = "is blank" if cell.blank else f"holds {cell.quoted}"
                    raise InputError(
                        f"Cell {cell.address} {holds}, where the range needs a period or an age. "
                        "The range must hold only the triangle's amounts."
                    )
            return axis
    return None


def _refuse_labels_within(amounts: Sequence[Line], text: str, top: Axis | None, side: Axis | None) -> None:
    for outside, line in ((top, amounts[0]), (side, [row[0] for row in amounts])):
        axis = _axis(line) if len(line) > 2 and not outside else None
        if axis or vocabulary.ORIGIN.found_in(line[0].text):
            first = axis.cells[0] if axis else line[0]
            raise InputError(f"The range {text} takes in labels, from {first.address}. It must hold only the amounts.")
