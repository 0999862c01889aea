"""Calendar arithmetic in whole months. A month count is the number of months since the start of year 0."""

from datetime import date, timedelta
from typing import Literal

Grain = Literal["year", "half", "quarter", "month"]
Timing = Literal["mid", "end"]

MONTHS_IN: dict[Grain, int] = {"year": 12, "half": 6, "quarter": 3, "month": 1}
MOST_PERIODS = 600


def months_before(day: date) -> int:
    """The month count at the start of the month that holds `day`."""
    return day.year * 12 + day.month - 1


def months_ended(day: date) -> int:
    """The month count of the last month-end on or before `day`."""
    return months_before(day) + is_month_end(day)


def is_month_end(day: date) -> bool:
    return day == last_day(months_before(day) + 1)


def first_day(count: int) -> date:
    return date(count // 12, count % 12 + 1, 1)


def last_day(count: int) -> date:
    """The day on which `count` months have ended."""
    return first_day(count) - timedelta(days=1)


def in_words(day: date) -> str:
    return f"{day.day} {day:%B} {day.year}"
