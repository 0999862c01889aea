"""The date at which a title says that the triangle stands."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from valuation.periods import last_day, months_before
from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell
from valuation.reading.values.period_spellings import period_label

_MONTHS_IN_PART = {"month": 1, "pair": 1, "quarter": 3, "half": 6}
_LONGEST_DATE = 5


def stated_date(headings: Sequence[str]) -> date | None:
    for heading in headings:
        text = vocabulary.plain(heading)
        for match in re.finditer(rf"\b(?:{vocabulary.AS_AT.pattern})\b[: ]+", text):
            words = text[match.end() :].split()[:_LONGEST_DATE]
            for length in range(len(words), 0, -1):
                if day := _month_end(" ".join(words[:length]).strip("().,;")):
                    return day
    return None


def _month_end(text: str) -> date | None:
    """A valuation is at the end of a month, which settles whether the day or the month comes first."""
    label = period_label(Cell(text, 0, 0))
    if label is None or label.kind in ("year", "fiscal"):
        return None
    if label.kind in _MONTHS_IN_PART:
        return last_day(12 * label.year + label.part * _MONTHS_IN_PART[label.kind]) if label.part <= 12 else None
    for month, day in ((label.part, label.day), (label.day, label.part)):
        with suppress(ValueError):
            if (found := date(label.year, month, day)) == last_day(months_before(found) + 1):
                return found
    return None
