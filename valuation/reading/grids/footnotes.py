"""The notes beneath a block or in its margin."""

from collections.abc import Sequence
from itertools import groupby

from valuation.reading.files.cells import Cell, Line, filled
from valuation.reading.values.numbers import is_number


def footnotes(rows: Sequence[Line], last_row: int, last_column: int) -> list[Cell]:
    """Words over other figures are their titles, and words beside them their labels."""
    below = rows[last_row + 1 :]
    runs = [(figures, list(run)) for figures, run in groupby(below, _holds_figures)]
    found: list[Line] = []
    for at, (figures, run) in enumerate(runs):
        if not figures:
            found += run if at == len(runs) - 1 else _before_a_break(run)
    margin = [row[last_column + 1 :] for row in rows[: last_row + 1]]
    used = max((at for row in margin for at, cell in enumerate(row) if is_number(cell)), default=-1)
    found += [row[used + 1 :] for row in margin]
    return [cell for row in found for cell in filled(row) if not is_number(cell)]


def _holds_figures(row: Line) -> bool:
    """A note may open with its own number."""
    return any(map(is_number, filled(row)[1:]))


def _before_a_break(rows: Sequence[Line]) -> Sequence[Line]:
    return rows[: next((at for at, row in enumerate(rows) if not filled(row)), 0)]
