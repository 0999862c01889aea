"""Labels of development as ages in months, whether they count months, periods or days."""

import re
from collections.abc import Sequence

from valuation.errors import InputError
from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell, Line
from valuation.reading.results import Remarks
from valuation.reading.values.counts import ages_unit, counts, unit_named, usual_gap

_NINES = re.compile(r"\D*(9{2,4})(?:[.,]0+)?\D*")
_DAYS_IN_A_MONTH = (365.25 / 12, 30, 91 / 3)
_LEEWAY_IN_DAYS = 3
_STEPS_IN_DAYS = (30, 31, 89, 90, 91, 92, 180, 181, 182, 183, 184, 360, 364, 365, 366)


def read_ages(cells: Line, headings: Sequence[str], period: int, remarks: Remarks) -> list[int]:
    """Consecutive numbers count periods of `period` months, unless the wording names a unit."""
    numbers, unit = counts(cells), unit_named(cells[-1].text)
    in_days = _count_days(cells, headings)
    steps = _days_as_months(cells) if in_days else numbers
    first, step = min(steps), usual_gap(steps)
    if in_days or step == 12:
        unit = 1
    elif step <= 1:
        unit = unit or ages_unit(headings) or (period if first <= 1 else None)
    elif step not in (3, 6):
        unit = unit or ages_unit([each for each in headings if " in " in each])
    ages = [(number + (first == 0) * max(step, 1)) * (unit or 1) for number in steps]
    if ages != numbers:
        remarks.notes.append(
            f"Development {'days' if in_days else 'periods'} {min(numbers)} to {max(numbers)} "
            f"were read as ages {min(ages)} to {max(ages)} months."
        )
    return ages


def _count_days(cells: Line, headings: Sequence[str]) -> bool:
    """Whether the labels count days, or weeks, by their wording or their steps."""
    said = [
        cells[-1].text,
        *(each for each in headings if vocabulary.DEVELOPMENT.found_in(each) and not re.search(r"\d", each)),
    ]
    worded = any(vocabulary.DAYS.found_in(text) or vocabulary.WEEKS.found_in(text) for text in said)
    return worded or (usual_gap(counts(cells)) in _STEPS_IN_DAYS and not unit_named(cells[-1].text))


def whole_months(days: Sequence[int]) -> list[int] | None:
    """None unless the days go up by months, quarters, halves or years."""
    for length in _DAYS_IN_A_MONTH:
        months = [round(each / length) for each in days]
        close = all(abs(each - month * length) <= _LEEWAY_IN_DAYS for each, month in zip(days, months, strict=True))
        if close and usual_gap(months) in (1, 3, 6, 12) and usual_gap(days) > 27:
            return months
    return None


def _days_as_months(cells: Line) -> list[int]:
    months = None if vocabulary.WEEKS.found_in(cells[-1].text) else whole_months(counts(cells))
    if months is None:
        raise InputError(
            f"The ages from cell {cells[0].address} on count days or weeks, and do not go up by whole months. "
            "Give them in months or longer periods."
        )
    return months


def names_the_ultimate(cell: Cell) -> bool:
    return bool(_NINES.fullmatch(cell.text)) or vocabulary.ULTIMATE.found_in(cell.text)


def ultimates(cells: Line) -> list[Cell]:
    """The labels that stand for the ultimate amount: a word, or 99, 999 or 9999 far past the other ages."""
    named = list(filter(names_the_ultimate, cells))
    others = counts([cell for cell in cells if cell not in named]) if named else []
    reach = max(others, default=0) + 2 * (usual_gap(others) or 12)
    return [cell for cell in named if not (nines := _NINES.fullmatch(cell.text)) or int(nines[1]) > reach]
