"""Labels that count: ages such as 12, “dev_24” or “36 months”, and origins that are only numbered."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from valuation.periods import MOST_PERIODS
from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell, Line
from valuation.reading.values.shorthand import full_year

_BEFORE = r"(?:[^\W\d]|[ .+:(#'=@\[]|(?<=\[),|>(?==))*"
_COUNT = re.compile(
    rf"({_BEFORE}(?<=[^\W\d])-?|{_BEFORE})(\d{{1,4}})(?:[.,]0+)?((?:[^\W\d]|[ .+)*°&\]]|,(?=\])|-(?=[^\W\d]))*)"
)
_AND_OVER = re.compile(r"\b(?:and|et|und|y|e|ou|or) (?:over|later|more|plus|mehr|mas|mais|oltre)$")
_NO_COUNT = re.compile(r"\d{5,}|\d+[.,]0*[1-9][\d.,]*")
_SPAN = re.compile(r"(\d{1,3}) ?(?:[-–]|to) ?([1-9]\d{0,2})((?: ?[^\W\d]+)?)")
_LATER = "later"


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
    if (later := _periods_later(text)) is not None:
        return Count(later, _LATER)
    if span := _SPAN.fullmatch(text):
        text = f"{_end_of(int(span[1]), int(span[2]))}{span[3]}"
    match = _COUNT.fullmatch(text) if len(text) < 50 else None
    if not match or int(match[2]) > 12 * MOST_PERIODS:
        return None
    # Endings are dropped, so that "1 year" and "2 years", or "1st" and "2nd", are worded alike.
    after = re.sub(rf"^{vocabulary.ORDINAL}\b", "", _AND_OVER.sub("", vocabulary.plain(match[3])))
    return Count(
        int(match[2]), "".join(word[:3] for word in re.findall(r"[^\W\d_]+", f"{match[1].casefold()} {after}"))
    )


def _periods_later(text: str) -> int | None:
    """As published accounts count: “At end of accident year”, “One year later”, “2 years later”."""
    if " " not in text or len(text) > 60:
        return None
    if vocabulary.OWN_PERIOD.found_in(text):
        return 0
    if not vocabulary.LATER.found_in(text) or not unit_named(text):
        return None
    said = re.findall(r"\w+", vocabulary.plain(text))
    found = [int(word) for word in said if word.isdecimal()]
    found += [number for number, names in enumerate(vocabulary.NUMBERS, 1) if set(said) & set(names.split())]
    return found[0] if len(found) == 1 and len(said) < 5 and found[0] <= MOST_PERIODS else None


def _end_of(first: int, last: int) -> int:
    """Months 0–11 end at age 12, as do 0–12 and 1–12."""
    length = last - first + 1
    return last + 1 if length in (3, 6, 12) and first % length == 0 else last


def counts(cells: Line) -> list[int]:
    return [count.number for cell in cells if (count := count_label(cell))]


def origin_numbers(cells: Line) -> list[int]:
    """Years of two digits go on from 99 to 00."""
    numbers = counts(cells)
    across_2000 = max(numbers) == 99 and min(numbers) == 0 and len(numbers) < 100
    return list(map(full_year, numbers)) if across_2000 else numbers


def ages_per_origin(shortenings: Sequence[int]) -> int:
    """By how many ages each origin is shorter than the one before, where they plainly agree; otherwise 1."""
    return next((step for step in (2, 3, 4, 6, 12) if shortenings.count(step) >= max(2, 0.75 * len(shortenings))), 1)


def gaps(numbers: Iterable[int]) -> list[int]:
    return [later - earlier for earlier, later in pairwise(sorted(set(numbers)))]


def are_consecutive(numbers: Sequence[int]) -> bool:
    return len(numbers) > 2 and {later - earlier for earlier, later in pairwise(numbers)} in ({1}, {-1})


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


def origins_unit(labels: Line, headings: Sequence[str]) -> int | None:
    """The months in a numbered origin, where its label (“Q7”) or its heading (“Accident quarter”) says."""
    brief = [phrase for phrase in _phrases(headings) if len(phrase.split()) < 4]
    units = {unit_named(phrase) for phrase in brief if names_origins(phrase)} - {None}
    return unit_named(labels[-1].text) or (units.pop() if len(units) == 1 else None)


def names_origins(text: str) -> bool:
    return vocabulary.ORIGIN.found_in(re.sub(r"\d", " ", text)) and not vocabulary.DEVELOPMENT.found_in(text)


def names_ages(text: str) -> bool:
    return vocabulary.DEVELOPMENT.found_in(text) and not vocabulary.ORIGIN.found_in(text)


def _phrases(headings: Sequence[str]) -> list[str]:
    return [phrase for heading in headings for phrase in re.split(r"[/\\|,;]| - ", heading)]


def ages_unit(headings: Sequence[str]) -> int | None:
    """The months in the unit that a heading such as “Development quarter” names."""
    units = {unit_named(phrase) for phrase in _phrases(headings) if names_ages(phrase)} - {None}
    return units.pop() if len(units) == 1 else None
