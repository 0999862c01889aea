"""Dates as a spreadsheet counts them, in days."""

import re
from datetime import date, timedelta

from valuation.reading.files.cells import Value

_DAY_ZERO = date(1899, 12, 30)
# Smaller numbers of five digits are more often a year and its quarter.
_EARLIEST, _LATEST = 21_000, 75_000
_SERIAL = re.compile(r"[0-9]{5}(?:[.,][0-9]+)?")


def serial_date(value: Value, *, whole: bool = False) -> date | None:
    """The day that a number may stand for, from 1957 to 2105. Unless it must be `whole`, a time of day is dropped."""
    if isinstance(value, str) and _SERIAL.fullmatch(value):
        value = float(value.replace(",", "."))
    if not isinstance(value, float) or not _EARLIEST < value < _LATEST or (whole and not value.is_integer()):
        return None
    return _DAY_ZERO + timedelta(int(value))
