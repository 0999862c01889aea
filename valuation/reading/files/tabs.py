"""Text whose tabs only line the columns up, as in an editor, and do not stand for blank cells."""

import re
from collections.abc import Sequence
from itertools import dropwhile, pairwise

from valuation.reading.values.numbers import spelling

CLOSED_UP = "The tabs are uneven, so each run of them was read as one."

_GAP = re.compile(r"\s*\t\s*|  +")


def closed_up(rows: Sequence[Sequence[str]]) -> list[list[str]] | None:
    """The rows without their gaps, if that makes a whole triangle of what is otherwise none.

    A spreadsheet gives every row as many cells, so its gaps are always kept.
    """
    if len({len(row) for row in rows if len(row) > 1}) < 2:
        return None
    closed = [[cell for cell in _GAP.split("\t".join(row).strip()) if cell] for row in rows]
    body = [at for at, row in enumerate(closed) if row and spelling(row[-1])]
    if not _is_a_staircase([len(closed[at]) for at in body]):
        return None
    if _stand_in_columns([rows[at] for at in body], [closed[at] for at in body]):
        return None
    widest = max(len(closed[at]) for at in body)
    heading = body[0] if len(closed[body[0]]) < widest else body[0] - 1
    if heading >= 0 and len(closed[heading]) == widest - 1 and not rows[heading][0]:
        closed[heading].insert(0, "")
    return closed


def _stand_in_columns(rows: Sequence[Sequence[str]], closed: Sequence[Sequence[str]]) -> bool:
    """Whether all rows use the same columns, as by age, or all end in the same one, as by calendar period."""
    places = [[at for at, cell in enumerate(row) if cell] for row in rows]
    if list(map(len, places)) != list(map(len, closed)):
        return False
    widest = max(places, key=len)
    by_age = all(each == widest[: len(each)] or each == widest[1:] for each in places)
    return by_age or len({each[-1] for each in places}) == 1


def _is_a_staircase(widths: list[int]) -> bool:
    """Under any heading and any full rows, each is one shorter than the last, down to an origin with one amount."""
    steps = [earlier - later for earlier, later in pairwise(widths)]
    steps = list(dropwhile(lambda step: step == 0, steps[steps[:1] == [-1] :]))
    return len(steps) > 1 and set(steps) == {1} and widths[-1] <= 2
