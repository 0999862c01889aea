"""What a block's titles say of it. They come nearest first, and a nearer one overrules a farther."""

import re
from collections.abc import Sequence
from statistics import median

from valuation.reading import vocabulary
from valuation.reading.assembling.meaning import stated_basis, stated_measures
from valuation.reading.files.cells import Line, turned
from valuation.reading.values.counts import count_label
from valuation.reading.values.numbers import spelling

RESERVES = "reserves"
_UNNAMED_SHEET = re.compile(
    r"(?:sheet|tabelle|feuil|feuille|hoja|foglio|blad|plan|planilha|ark|arkusz|лист) ?\d*", re.I
)


def telling(headings: Sequence[str]) -> list[str]:
    """The headings, without the words on basis or measure that a nearer heading has overruled."""
    kept: list[str] = []
    for heading in (part for each in headings for part in reversed(each.rsplit(": ", 1)) if part):
        if stated_measures(kept):
            heading = _without(heading, vocabulary.PAID, vocabulary.INCURRED)
        if stated_basis(kept):
            heading = _without(heading, vocabulary.INCREMENTAL, vocabulary.CUMULATIVE)
        kept.append(heading)
    return [
        *kept,
        *(each for each in headings if ": " in each and not stated_measures([each]) and not stated_basis([each])),
    ]


def _without(heading: str, *words: vocabulary.Words) -> str:
    for each in words:
        heading = each.removed_from(heading) if each.found_in(heading) else heading
    return heading


def names_an_axis(heading: str) -> bool:
    """Such as “Accident year” or “Development”, which tell one block from another no more than its ages do."""
    timed = any(words.found_in(heading) for words in (vocabulary.DEVELOPMENT, *vocabulary.UNITS.values()))
    brief = len(heading.split()) < 8 and not stated_measures([heading]) and not stated_basis([heading])
    bare = len(heading.split()) == 1 and vocabulary.ORIGIN.found_in(heading)
    return brief and (timed or bare) and not any(words.found_in(heading) for words in _NOT_CLAIMS.values())


def titles_among(headings: Sequence[str]) -> list[str]:
    named = (each for each in headings if not names_an_axis(each) and not vocabulary.CAPTIONS.found_in(each))
    return [each for each in named if re.search(r"[^\W\d_]{2}", each)]


def line_named(headings: Sequence[str], sheet: str) -> str:
    """The line of business: what is left of the nearest title, or of the sheet's name, without the usual words."""
    for heading in (*titles_among(headings), *([] if _UNNAMED_SHEET.fullmatch(sheet) else [sheet])):
        name, colon, rest = heading.rpartition(": ")
        if colon and (stated_measures([rest]) or stated_basis([rest])) and not _name_in(rest):
            return name
        if name := _name_in(heading):
            return name
    return ""


def _name_in(heading: str) -> str:
    dated = re.search(rf"\b(?:{vocabulary.AS_AT.pattern})\W.*\d", heading, re.I)
    heading = re.sub(r"\([^)]*\)|\[[^]]*\]", " ", heading[: dated.start()] if dated else heading)
    usual = (vocabulary.PAID, vocabulary.INCURRED, vocabulary.CUMULATIVE, vocabulary.INCREMENTAL, vocabulary.FILLER)
    words = [
        word
        for word in re.split(r"[\s_]+|(?<=[a-z])(?=[A-Z][a-z])", heading)
        for word in (word.split("-") if stated_measures([word]) else [word])
        if not any(each.found_in(word.strip(",:;.")) for each in usual)
        and not re.fullmatch(vocabulary.CURRENCIES, word)
    ]
    while words and _is_a_joint(words[0]):
        words.pop(0)
    while words and _is_a_joint(words[-1]):
        words.pop()
    return " ".join(words).strip(" ,:;") if len(words) < 7 and any(map(str.isalpha, "".join(words))) else ""


def _is_a_joint(word: str) -> bool:
    return not any(map(str.isalnum, word)) or vocabulary.JOINTS.found_in(word)


_NOT_CLAIMS = {
    "link ratios": vocabulary.RATIOS,
    "counts": vocabulary.COUNTS,
    "premiums": vocabulary.PREMIUM,
    RESERVES: vocabulary.RESERVES,
}


def other_than_claims(headings: Sequence[str], amounts: Sequence[Line]) -> str:
    """What the block holds if it is not paid or incurred claims, and otherwise nothing."""
    if _look_like_ratios(amounts):
        return "link ratios"
    for heading in telling(headings):
        beside_premiums = vocabulary.CLAIMS.found_in(heading) and vocabulary.PREMIUM.found_in(heading)
        claims = bool(stated_measures([heading])) or beside_premiums
        for kind, words in _NOT_CLAIMS.items():
            if words.found_in(heading) and (
                _small(amounts) if kind == "link ratios" else kind == "counts" or not claims
            ):
                return kind
        if claims:
            break
    return ""


def _sizes(line: Line) -> list[float]:
    return [number.size for cell in line if (number := spelling(cell.value)) and number.size]


def _small(amounts: Sequence[Line]) -> bool:
    return median([size for line in amounts[:20] for size in _sizes(line)] or [0]) < 200


def _look_like_ratios(amounts: Sequence[Line]) -> bool:
    """Percentages, or figures that settle down towards one, which amounts in millions do not."""
    numbers = [number for line in amounts[:3] for cell in line if (number := spelling(cell.value))]
    if numbers and all(number.percent for number in numbers):
        return True
    if not numbers or median(number.size for number in numbers) > 5:
        return False
    whole = all(count_label(cell) for line in amounts for cell in line if spelling(cell.value))
    columns = [median(sizes) for line in turned(amounts) if (sizes := _sizes(line))]
    later = columns[len(columns) // 2 :]
    return not whole and len(columns) > 1 and columns[0] > columns[-1] and all(0.95 < size < 1.25 for size in later)
