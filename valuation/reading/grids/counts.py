"""Labels that count: ages such as 12, “dev_24” or “36 months”, and origins that are only numbered."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from valuation.errors import InputError
from valuation.periods import MOST_PERIODS
from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell, Line
from valuation.reading.results import Remarks

_COUNT = re.compile(
    r"((?:[^\W\d]|[ .+:(#'])*(?<=[^\W\d])-?|(?:[^\W\d]|[ .+:(#'])*)(\d{1,4})(?:[.,]0+)?((?:[^\W\d]|[ .+)*])*)"
)
_NO_COUNT = re.compile(r"\d{5,}|\d+[.,]0*[1-9][\d.,]*")
_SPAN = re.compile(r"^\d{1,3} ?(?:[-–]|to) ?(?=[1-9]\d{0,2}(?: ?[^\W\d]+)?$)")


class Count(NamedTuple):
    number: int
    wording: str


def count_label(cell: Cell) -> Count | None:
    text = cell.text.removeprefix('="').removesuffix('"')
    if not text or _NO_COUNT.fullmatch(text):
        return None
    if re.fullmatch(r"\d(?:\.\d+)?[eE]\+?0?\d", text):
        text = f"{float(text):g}"
    if relative := re.fullmatch(r"([Nn])(?: ?[-–+] ?(\d{1,3}))?", text):
        return Count(int(relative[2] or 0), "n")
    text = _SPAN.sub("", text)
    match = _COUNT.fullmatch(text) if len(text) < 50 else None
    if not match or int(match[2]) > 12 * MOST_PERIODS:
        return None
    # Endings are dropped, so that "1 year" and "2 years", or "1st" and "2nd", are worded alike.
    after = re.sub(rf"^{vocabulary.ORDINAL}\b", "", match[3].casefold())
    return Count(
        int(match[2]), "".join(word[:3] for word in re.findall(r"[^\W\d_]+", f"{match[1].casefold()} {after}"))
    )


def counts(cells: Line) -> list[int]:
    return [count.number for cell in cells if (count := count_label(cell))]


def gaps(numbers: Iterable[int]) -> list[int]:
    return [later - earlier for earlier, later in pairwise(sorted(set(numbers)))]


def usual_gap(numbers: Iterable[int]) -> int:
    """The most usual gap, and of several the first; 0 where there is only one number."""
    return mode(gaps(numbers) or [0])


def is_regular(numbers: Sequence[int]) -> bool:
    """Whether bare numbers run as ages do, and as amounts do not."""
    steps, step = gaps(numbers), usual_gap(numbers)
    return step in (1, 3, 6, 12) and min(numbers) <= max(2 * step, 1) and 3 * steps.count(step) >= 2 * len(steps)


def unit_named(text: str) -> int | None:
    """The months in the one unit of time that the text names."""
    named = [months for months, words in vocabulary.UNITS.items() if words.found_in(text)]
    return named[0] if len(named) == 1 or named == [6, 12] else None


def read_ages(cells: Line, headings: Sequence[str], period: int, remarks: Remarks) -> list[int]:
    """Ages in months. Consecutive numbers count periods of `period` months, unless the wording names a unit."""
    if vocabulary.DAYS.found_in(cells[-1].text):
        raise InputError(
            f"Cell {cells[-1].address} holds {cells[-1].quoted}: ages must be in months or longer periods."
        )
    numbers = counts(cells)
    first, step = min(numbers), usual_gap(numbers)
    unit = unit_named(cells[-1].text)
    if step <= 1:
        unit = unit or _unit_in_headings(headings) or (period if first <= 1 else None)
    elif step == 12:
        unit = 1
    elif step not in (3, 6):
        unit = unit or _unit_in_headings([each for each in headings if " in " in each])
    unit = unit or 1
    ages = [(number + (first == 0) * max(step, 1)) * unit for number in numbers]
    if ages != numbers:
        remarks.notes.append(
            f"Development periods {first} to {max(numbers)} were read as ages {min(ages)} to {max(ages)} months."
        )
    return ages


def _unit_in_headings(headings: Sequence[str]) -> int | None:
    phrases = [phrase for heading in headings for phrase in re.split(r"[/\\|,;]| - ", heading)]
    units = {
        unit_named(phrase)
        for phrase in phrases
        if vocabulary.DEVELOPMENT.found_in(phrase) and not vocabulary.ORIGIN.found_in(phrase)
    } - {None}
    return units.pop() if len(units) == 1 else None
