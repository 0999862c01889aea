"""One label as a period: a year, a fiscal year, a half, a quarter, a month or a date."""

import re
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple

from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell
from valuation.reading.values.shorthand import full_year
from valuation.reading.vocabulary import HALF, ORDINAL, QUARTER, YEAR_PREFIX, month_named, plain


class Label(NamedTuple):
    """`part` is the number of the half, quarter or month. In a `pair`, such as 2003-04, it is a month or the
    next year; in an `either_date`, such as 03/04/2024, `part` and `day` may be the other way round."""

    kind: Literal["year", "fiscal", "pair", "half", "quarter", "month", "date", "either_date"]
    year: int
    part: int = 1
    day: int = 1


PART_LETTERS = {1: "M", 3: "Q", 6: "H"}

_YEAR = r"(?:19|20|21)\d\d"
_ANY_YEAR = rf"(?P<year>{_YEAR}|\d\d)"
_JOIN = r"[-/.,:' ]*"
_NUMBERED = r"(?P<part>\d\d?)"
_NAMED = r"(?P<name>[a-z]{3,10})"
_PREFIX = rf"(?:{YEAR_PREFIX} ?)?"
_WORDS = r"(?:[a-z][a-z.' ]{0,24})?"
_DAY = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}"
_PARTS = (("quarter", QUARTER), ("half", HALF))
_SPELLINGS = (
    ("date", rf"x?(?P<year>{_YEAR})[-/.]{_NUMBERED}[-/.](?P<day>\d\d?)"),
    ("date", rf"(?P<year>{_YEAR})(?P<part>\d\d)(?P<day>\d\d)"),
    ("either_date", rf"(?P<day>\d\d?)[-/.] ?{_NUMBERED}[-/.] ?{_ANY_YEAR}"),
    ("date", rf"(?P<day>\d\d?){ORDINAL}{_JOIN}(?:de )?{_NAMED}{_JOIN}(?:de )?{_ANY_YEAR}"),
    ("date", rf"{_NAMED}{_JOIN}(?P<day>\d\d?){ORDINAL}[-/, ]+{_ANY_YEAR}"),
    *((kind, rf"{_PREFIX}{_ANY_YEAR}{_JOIN}{word}{_JOIN}0?(?P<part>\d)") for kind, word in _PARTS),
    *((kind, rf"{word} ?(?P<part>\d){_JOIN}{_PREFIX}{_ANY_YEAR}") for kind, word in _PARTS),
    *((kind, rf"(?P<part>\d){ORDINAL}{_JOIN}{word}{_JOIN}(?:de )?{_PREFIX}{_ANY_YEAR}") for kind, word in _PARTS),
    *((kind, rf"(?P<year>{_YEAR}){_JOIN}(?P<part>\d){word}") for kind, word in _PARTS),
    ("date", rf"(?P<year>{_YEAR})年 ?{_NUMBERED}月 ?(?P<day>\d\d?)日"),
    ("month", rf"(?P<year>{_YEAR})年 ?{_NUMBERED}月"),
    ("quarter", rf"(?P<year>{_YEAR})年 ?[第q]?(?P<part>\d)(?:季度|四半期)?"),
    ("fiscal", rf"{_WORDS}(?P<year>{_YEAR}) ?[-/] ?(?P<next>{_YEAR})"),
    ("pair", rf"{_WORDS}(?P<year>{_YEAR}) ?[-/] ?{_NUMBERED}"),
    ("fiscal", rf"{_PREFIX}(?P<year>\d\d)/(?P<next>\d\d)"),
    ("month", rf"(?P<year>{_YEAR})(?:{_JOIN}m|[. ]|(?=\d\d$)){_NUMBERED}"),
    ("month", rf"m?{_NUMBERED}[-/. ](?P<year>{_YEAR})"),
    ("month", rf"{_NAMED}{_JOIN}(?:de )?{_ANY_YEAR}"),
    ("month", rf"(?P<year>{_YEAR}){_JOIN}{_NAMED}"),
    ("year", rf"{_WORDS}-?(?P<year>{_YEAR})(?:[.,]0+|\.| ?(?:ytd|{YEAR_PREFIX}|年度?|[rг]\.?|год))?"),
    ("year", rf"(?:{YEAR_PREFIX}[-' ]*|')(?P<year>\d\d)"),
)
_MOST_PARTS = {"half": 2, "quarter": 4, "month": 12, "date": 12}
_AMOUNT = re.compile(rf"(?!{_YEAR})[-($£€ ]*(?:\d{{3,}}|\d{{1,3}}(?:[,. ']\d{{3}})+)(?:[.,]\d+)?[) €]*")
_NUMERALS = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_ROMAN = re.compile(r"\b(?:i{1,3}|iv)\b")
_TRIMMINGS = re.compile(
    r'[ t]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m|z|\+00:00)?$| ?[*:]+$| ?\(\w{1,5}\.?\)$|^="|"$|^\'(?=\d{4})'
)


def period_in_number(text: str) -> str | None:
    """The period that a number may stand for, if its neighbours agree: the year in “2,021” or the quarter in 20213."""
    if re.fullmatch(r"1[.,'’\s]9\d\d|2[.,'’\s]0\d\d", text):
        return text[0] + text[2:]
    return f"{text[:4]} Q{text[4]}" if re.fullmatch(r"(?:19|20)\d\d[1-4]", text) else None


def period_label(cell: Cell) -> Label | None:
    if isinstance(cell.value, date):
        return Label("date", cell.value.year, cell.value.month, cell.value.day)
    text = cell.text
    return _spelt(text) if 2 < len(text) < 40 and not _AMOUNT.fullmatch(text) else None


@lru_cache(maxsize=4096)
def _spelt(text: str) -> Label | None:
    if text.isascii() and text.isdigit() and len(text) <= 5:
        return Label("year", int(text)) if re.fullmatch(_YEAR, text) else None
    if not re.search(r"\d\d", text):
        return None
    text = _TRIMMINGS.sub("", plain(text).replace("–", "-"))
    if year := _year_between(text):
        return year
    letter = "" if re.search("[qtksк]", text) else "q"
    text = _ROMAN.sub(lambda match: letter + _NUMERALS[match[0]], text)
    if any(
        words.found_in(text) for words in (vocabulary.TOTAL, vocabulary.PRIOR, vocabulary.PREMIUM, vocabulary.DERIVED)
    ):
        return None
    for kind, pattern in _SPELLINGS:
        match = re.fullmatch(pattern, text, re.ASCII)
        if match and (label := _label(kind, match.groupdict())):
            return label
    return None


def _year_between(text: str) -> Label | None:
    """A year given by its first and last days, such as 1/7/2023 - 30/6/2024, is known by its first."""
    ends = re.fullmatch(rf"({_DAY}) ?(?:-|to|au|bis|al?) ?({_DAY})", text)
    first, last = map(_spelt, ends.groups()) if ends else (None, None)
    if not first or not last:
        return None
    for month, day, last_month in ((first.part, first.day, last.part), (first.day, first.part, last.day)):
        if day == 1 and 12 * (last.year - first.year) + last_month - month == 11:
            return Label("date", first.year, month)
    return None


def _label(kind: str, found: dict[str, str]) -> Label | None:
    year = full_year(int(found["year"]))
    part = month_named(found["name"]) if "name" in found else int(found.get("part", 1))
    if part is None or (kind in _MOST_PARTS and not 1 <= part <= _MOST_PARTS[kind]):
        return None
    if "next" in found and (int(found["next"]) - year) % 100 != 1:
        return None
    if kind == "pair" and not (1 <= part <= 12 or part == (year + 1) % 100):
        return None
    return Label._make((kind, year, part, int(found.get("day", 1))))
