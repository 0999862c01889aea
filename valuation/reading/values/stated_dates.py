"""The date at which a title says that the triangle stands."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date

from valuation.periods import is_month_end, last_day
from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell, Line, filled
from valuation.reading.values.closing_days import Closes, month_closed
from valuation.reading.values.period_spellings import period_label

_MONTHS_IN_PART = {"month": 1, "pair": 1, "quarter": 3, "half": 6}
_LONGEST_DATE = 5
_YEAR_END = re.compile(r"years?[ -](?:end(?:ed|ing|s)?|to)[: ]+(?:on |in )?(?:\d\d?(?:st|th)? )?([a-z]+)")
_MONTH_AND_DAY = re.compile(r" ([a-z]+)\.? \d\d?(?:st|nd|rd|th)?$")


def title_cells(line: Line) -> list[Cell]:
    """The filled ones. A CSV file may cut “as of June 30, 2025” at its comma, which would leave June 2030."""
    cells: list[Cell] = []
    for cell in filled(line):
        if cells and _is_cut_date(cells[-1].text, cell.text):
            cells[-1] = cells[-1]._replace(value=f"{cells[-1].text}, {cell.text}")
        else:
            cells.append(cell)
    return cells


def _is_cut_date(start: str, end: str) -> bool:
    match = re.match(r"(?:19|20)\d\d\b", end) and _MONTH_AND_DAY.search(start.lower())
    return bool(match and vocabulary.month_named(match[1]))


def stated_date(headings: Sequence[str]) -> date | None:
    """After words such as “as at”. A month's end is preferred, since another day may be that of the printing."""
    days = list(_dates_after(rf"\b(?:{vocabulary.AS_AT.pattern})\b[: ]+", headings))
    return next(filter(is_month_end, days), days[0] if days else None)


def title_closes(headings: Sequence[str]) -> Closes:
    day = stated_date(headings)
    return {month_closed(day, late=True): day} if day else {}


def any_date(headings: Sequence[str]) -> date | None:
    """The latest month's end in a title, whatever leads up to it."""
    return max(filter(is_month_end, _dates_after(r"^|[ (]", headings, bare=True)), default=None)


def year_end_month(headings: Sequence[str]) -> int | None:
    """As in “years ending 30 June”, which gives no year."""
    found = (_YEAR_END.search(vocabulary.plain(heading)) for heading in headings)
    return next(filter(None, (vocabulary.month_named(match[1]) for match in found if match)), None)


def _dates_after(lead: str, headings: Sequence[str], *, bare: bool = False) -> Iterator[date]:
    for text in map(vocabulary.plain, headings):
        for match in re.finditer(lead, text):
            words = text[match.end() :].split()[:_LONGEST_DATE]
            phrases = (" ".join(words[:length]).strip("().,;") for length in range(len(words), 0, -1))
            if day := next(filter(None, (_date(phrase, bare) for phrase in phrases)), None):
                yield day


def _date(text: str, bare: bool) -> date | None:
    """None for a date such as 02/01/2026, in which either the day or the month may come first."""
    label = period_label(Cell(text, 0, 0))
    if label is None or label.kind in ("year", "fiscal"):
        return None
    if label.kind in _MONTHS_IN_PART:
        named = label.part <= 12 and (not bare or re.fullmatch(r"[a-z]{3,} \d{4}", text))
        return last_day(12 * label.year + label.part * _MONTHS_IN_PART[label.kind]) if named else None
    days = set()
    for month, day in ((label.part, label.day), (label.day, label.part))[: 2 if label.kind == "either_date" else 1]:
        with suppress(ValueError):
            days.add(date(label.year, month, day))
    return days.pop() if len(days) == 1 else None
