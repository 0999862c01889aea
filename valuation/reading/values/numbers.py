"""Numbers as people write them, with the decimal mark settled for a whole table."""

import math
import re
from collections.abc import Iterable
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from valuation.documents import LARGEST_AMOUNT
from valuation.errors import Ambiguity
from valuation.reading.files.cells import Cell, Value
from valuation.reading.options import DecimalMark
from valuation.reading.results import Remarks
from valuation.reading.vocabulary import CURRENCIES, NOT_AVAILABLE


class Gap(Enum):
    """A cell with no figure. What it means depends on which side of the latest diagonal it lies."""

    BLANK = "blank"
    DASH = "dash"


# A cell that is no number stands for itself, so that a refusal can name it.
Entry = float | Gap | Cell


class Spelling(NamedTuple):
    """A number's value under each decimal mark, or None where that mark makes nonsense of it."""

    point: float | None
    comma: float | None
    percent: bool = False

    @property
    def size(self) -> float:
        """The smaller of its readings, unsigned."""
        return min(abs(value) for value in (self.point, self.comma) if value is not None)


def _grammar(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:(?:{group}\d{{3}})+|(?: \d{{3}})+|(?:'\d{{3}})+)|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    return re.compile(rf"(?:(?:{whole})(?:{decimal}\d+|\.)?|{decimal}\d+)(?:[eE][+-]?\d{{1,3}})?", re.ASCII)


_WITH_POINT, _WITH_COMMA = _grammar(r"\.", ","), _grammar(",", r"\.")
_SIGNS = str.maketrans(
    dict(zip("０１２３４５６７８９．，", "0123456789.,", strict=True))
    | dict.fromkeys("−–—‒‐‑－", "-")
    | dict.fromkeys("’‘´`ʼ", "'")
    | dict.fromkeys("\xa0\u202f\u2009\u2007", " ")
)
_CURRENCY = re.compile(rf"^([-+( ]*)(?:{CURRENCIES})|(?:{CURRENCIES})([-) ]*)$")
_PLAIN_DECIMAL = re.compile(r"[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,})")
_LONGEST = 60


def _bare(text: str) -> str:
    """The text without its currency, and without the marks that make a spreadsheet keep a number as text."""
    text = text.translate(_SIGNS).removeprefix("'")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    return _CURRENCY.sub(lambda match: match[1] or match[2] or "", text, count=1).strip()


def _unsigned(text: str) -> tuple[int, str]:
    if text.startswith("(") and text.endswith(")"):
        return -1, text[1:-1].strip()
    if text.endswith((",-", ".-")):
        text = text[:-1] + "00"
    if text.startswith("-"):
        return -1, text[1:].strip()
    if text.endswith("-"):
        return -1, text[:-1].strip()
    return 1, text.removeprefix("+").strip()


@lru_cache(maxsize=2**16)
def spelling(value: Value) -> Spelling | None:
    if not isinstance(value, str):
        return Spelling(value, value) if isinstance(value, float) and math.isfinite(value) else None
    if not value or len(value) > _LONGEST:
        return None
    if value.isascii() and value.isdigit():
        return Spelling(float(value), float(value))
    if _PLAIN_DECIMAL.fullmatch(value):
        return Spelling(float(value), None)
    sign, digits = (
        (1, value) if value[0].isdigit() and value[-1].isdigit() and value.isascii() else _unsigned(_bare(value))
    )
    percent = digits.endswith("%")
    digits = digits.removesuffix("%").strip()
    closed = digits.replace(" ", "").replace("'", "")
    point = sign * float(closed.replace(",", "")) + 0.0 if _WITH_POINT.fullmatch(digits) else None
    comma = None
    if closed.count(",") < 2 and _WITH_COMMA.fullmatch(digits):
        comma = sign * float(closed.replace(".", "").replace(",", ".")) + 0.0
    return None if point is None and comma is None else Spelling(point, comma, percent)


def is_number(cell: Cell) -> bool:
    return spelling(cell.value) is not None


def gap(cell: Cell) -> Gap | None:
    if cell.blank or cell.text.casefold() in NOT_AVAILABLE:
        return Gap.BLANK
    return Gap.DASH if _bare(cell.text) in ("-", "--", "---") else None


def entry(cell: Cell, mark: DecimalMark, *, percentages: bool = False) -> Entry:
    """A percentage, where one is allowed, keeps its face value: 4% is 4."""
    if cell.value == "":
        return Gap.BLANK
    spelt = spelling(cell.value)
    if spelt is None:
        return gap(cell) or cell
    number = spelt.point if mark == "point" else spelt.comma
    if number is None or abs(number) > LARGEST_AMOUNT or (spelt.percent and not percentages):
        return cell
    return number


def decimal_mark(
    amounts: Iterable[Cell],
    remarks: Remarks,
    *,
    given: DecimalMark | None,
    comma_separated: bool,
    around: Iterable[Cell] = (),
) -> DecimalMark:
    """The mark for all of `amounts`. The figures `around` them are heard only if the amounts prove nothing."""
    if given:
        return given
    spelt = [(cell, number) for cell in amounts if (number := spelling(cell.value))]
    doubtful = [cell for cell, number in spelt if None not in number and number.point != number.comma]
    mark = _proven(number for _, number in spelt)
    if mark is None and doubtful:
        mark = "point" if comma_separated else _proven(filter(None, (spelling(cell.value) for cell in around)))
        mark = mark or _as_thousands(doubtful, [number for _, number in spelt])
    if mark == "comma" or doubtful:
        choices = {"point": "A point: 1,234.5", "comma": "A comma: 1.234,5"}
        remarks.infer(f"The decimal mark is a {mark}.", "decimal", str(mark), choices)
    return mark or "point"


def _proven(numbers: Iterable[Spelling]) -> DecimalMark | None:
    """The mark of most of the numbers that can be read only one way. The others will be refused where they stand."""
    points = [number.comma is None for number in numbers if None in number]
    if not points:
        return None
    return "point" if 2 * sum(points) >= len(points) else "comma"


def _as_thousands(doubtful: list[Cell], numbers: list[Spelling]) -> DecimalMark:
    unmarked = [number.size for number in numbers if number.point == number.comma != 0]
    commas = {"," in cell.text for cell in doubtful}
    if unmarked and max(unmarked) < 1000 and len(commas) == 1:
        return "point" if commas.pop() else "comma"
    cell = doubtful[0]
    raise Ambiguity(
        f"Cell {cell.address} holds {cell.quoted}, which can be read in two ways. "
        "Is the decimal mark a point or a comma?",
        "decimal",
        {
            "point": f"A point: {cell.text} is {entry(cell, 'point', percentages=True):g}",
            "comma": f"A comma: {cell.text} is {entry(cell, 'comma', percentages=True):g}",
        },
        "Give --decimal point or --decimal comma.",
    )
