"""A sheet on A4 paper."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

LINE_HEIGHT = 15

_MARGINS = (0.5, 0.5, 0.6, 0.7)
_A4, _SHORT_SIDE, _LONG_SIDE = 9, 8.27, 11.69
_CHARACTERS_AN_INCH, _POINTS_AN_INCH = 13.5, 72
_WIDEST_UPRIGHT, _WIDEST_PAGE, _MOST_BREAKS = 170, 270, 1023


def set_up(page: Any, footing: str, characters: int, sections: Sequence[int], lines: Mapping[int, int]) -> None:
    """`sections` are the rows at which each starts, and then the last row. `lines` has the rows that are taller."""
    across, upright = math.ceil(characters / _WIDEST_PAGE), characters <= _WIDEST_UPRIGHT
    width, height = (_SHORT_SIDE, _LONG_SIDE) if upright else (_LONG_SIDE, _SHORT_SIDE)
    scale = min((width - sum(_MARGINS[:2])) * _CHARACTERS_AN_INCH * across / characters, 1)
    room = (height - sum(_MARGINS[2:])) * _POINTS_AN_INCH / scale / LINE_HEIGHT - 3
    if not upright:
        page.set_landscape()
    page.set_paper(_A4)
    page.set_margins(*_MARGINS)
    page.fit_to_pages(across, 0)
    page.set_h_pagebreaks(_breaks(sections, lines, room)[:_MOST_BREAKS])
    page.repeat_rows(0)
    page.repeat_columns(0)
    page.set_footer(f"&L{footing}&C&A&RPage &P of &N")


def _breaks(sections: Sequence[int], lines: Mapping[int, int], room: float) -> list[int]:
    """Before each section that would not fit on what is left of its page."""
    breaks, used = [], float(sections[0])
    for start, end in pairwise(sections):
        needed = sum(lines.get(row, 1) for row in range(start, end))
        if used + needed > room and start != sections[0]:
            breaks.append(start)
            used = 0
        used = (used + needed) % room
    return breaks
