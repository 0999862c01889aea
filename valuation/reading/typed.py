"""Single figures typed into a field or an option, written as the pages write them: 1,234.5."""

import re
from decimal import Decimal

from valuation.documents import LARGEST_AMOUNT
from valuation.errors import InputError

_NUMBER = re.compile(r"[+-]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)


def typed_number(text: str) -> float:
    return float(_exactly(text, text))


def typed_percentage(text: str) -> float:
    """`4` or `4%` as 0.04, for a field that is labelled as a percentage."""
    return float(_exactly(text.strip().removesuffix("%"), text) / 100)


def typed_rate(text: str) -> float:
    """`4%` or `0.04` as 0.04."""
    return typed_percentage(text) if text.strip().endswith("%") else typed_number(text)


def _exactly(digits: str, typed: str) -> Decimal:
    digits = digits.strip().replace("−", "-")
    if not _NUMBER.fullmatch(digits):
        raise InputError(f"“{typed.strip()[:40]}” is not a number. Write it like 1234.5 or 1,234.5.")
    number = Decimal(digits.replace(",", ""))
    if abs(number) > LARGEST_AMOUNT:
        raise InputError(f"“{typed.strip()[:40]}” is too large: the limit is {LARGEST_AMOUNT:g}.")
    return number
