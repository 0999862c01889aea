"""Labels that can be read only as a series: months such as 2210 or 10/22, Roman numerals, and parts of years."""

import re
from collections.abc import Collection, Iterable
from itertools import pairwise

SHORT_MONTH = re.compile(r"([0-9]{1,2})[-/]([0-9]{2})|([0-9]{2})([0-9]{2})")
ROMAN = re.compile(r"((?:[^\W\d_]+[ ._]+){0,2})(?=[IVXL])(XL|L?X{0,3})(IX|IV|V?I{0,3})\.?( [^\W\d_]+)?")
PART_YEARS = re.compile(r"[0-9]{1,2}[.,](?:25|50?|75)")
SHORTHAND = re.compile(rf"[0-9]{{1,2}}[-/][0-9]{{2}}|[0-9]{{2}}(?:0[1-9]|1[0-2])|{ROMAN.pattern}|{PART_YEARS.pattern}")

_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX")
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_FIRST_OF_THE_1900S = 60


def full_year(year: int) -> int:
    return year if year > 99 else year + (1900 if year >= _FIRST_OF_THE_1900S else 2000)


def in_full(labels: Iterable[str]) -> dict[str, str]:
    """The usual spelling of each label that belongs to such a series."""
    texts = set(labels)
    return short_months(texts) or numerals(texts) or _part_years(texts)


def short_months(labels: Iterable[str]) -> dict[str, str]:
    """The month may come first or last. Fiscal years, such as 21/22, are left as they are."""
    matches = filter(None, map(SHORT_MONTH.fullmatch, labels))
    pairs = {match[0]: (int(match[1] or match[3]), int(match[2] or match[4])) for match in matches}
    if len(pairs) < 2 or all(second == (first + 1) % 100 for first, second in pairs.values()):
        return {}
    if all(map(str.isdigit, pairs)):
        orders = [pairs] if len(pairs) > 2 and _are_no_years(sorted(map(int, pairs))) else []
    else:
        orders = [{text: (second, first) for text, (first, second) in pairs.items()}, pairs]
    fitting = [order for order in orders if _run_as_months(order.values())]
    years = [len({year for year, _ in order.values()}) for order in fitting]
    # 12/01, 12/02 and 12/03 may be three Decembers or three months of 2012.
    if not fitting or years[1:] == [1]:
        return {}
    likeliest = fitting[years.index(min(years))]
    return {text: f"{full_year(year)} M{month:02}" for text, (year, month) in likeliest.items()}


def _run_as_months(pairs: Collection[tuple[int, int]]) -> bool:
    months = sorted(12 * full_year(year) + month for year, month in pairs)
    steps = [later - earlier for earlier, later in pairwise(months)]
    even = any(3 * steps.count(step) >= 2 * len(steps) for step in (1, 3, 6, 12))
    return even and all(1 <= month <= 12 for _, month in pairs)


def _are_no_years(numbers: list[int]) -> bool:
    """2001 to 2012 are years, and 1001 to 1012 are codes, unless the series goes on to 2101 or 1101."""
    within_a_year = numbers[0] // 100 == numbers[-1] // 100
    if any(number // 100 == 20 for number in numbers):
        # A year mistyped as 2101 leaves a gap where it should have been.
        months = [12 * (number // 100) + number % 100 for number in numbers]
        return not within_a_year and len({later - earlier for earlier, later in pairwise(months)}) == 1
    return not within_a_year or numbers[0] > 1300


def _part_years(texts: Collection[str]) -> dict[str, str]:
    """Ages such as 0.25, 0.5 and 0.75, or 0.5, 1.5 and 2.5."""
    figures = (text for text in texts if re.fullmatch(rf"{PART_YEARS.pattern}|[0-9]{{1,2}}(?:[.,]0+)?", text))
    months = {text: round(12 * float(text.replace(",", "."))) for text in figures}
    ages = sorted(months.values())
    steps = {later - earlier for earlier, later in pairwise(ages)}
    if len(ages) < 3 or steps not in ({3}, {6}, {12}) or not 0 < ages[0] < 12 or ages[0] > min(steps):
        return {}
    return {text: f"{age} months" for text, age in months.items()}


def numerals(texts: Iterable[str]) -> dict[str, str]:
    matches = [match for text in texts if (match := ROMAN.fullmatch(text))]
    numbers = {match: 10 * _TENS.index(match[2]) + _UNITS.index(match[3]) for match in matches}
    if len(numbers) < 2 or sorted(numbers.values()) != list(range(1, len(numbers) + 1)):
        return {}
    return {match[0]: f"{match[1]}{number}{match[4] or ''}" for match, number in numbers.items()}
