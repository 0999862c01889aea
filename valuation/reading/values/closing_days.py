"""Days on which books were closed, as the ends of the months that they close."""

from collections.abc import Collection, Sequence
from datetime import date
from itertools import pairwise

from valuation.periods import in_words, last_day, months_before
from valuation.reading.results import Remarks

# The day on which each month was closed, by the month count of its end.
Closes = dict[int, date]

# Books often close on a working day shortly before the end of a month, or shortly after it.
EARLIEST_CLOSE, LATEST_CLOSE = 20, 7
_LONGEST_CLOSE = 10


def month_closed(day: date, *, late: bool) -> int:
    """The month count at the end of the day's own month, or of the one before if this can be its `late` close."""
    return months_before(day) if late and day.day <= LATEST_CLOSE else months_before(day) + 1


def months_closed(days: Sequence[date], *, after_origins: bool) -> list[int]:
    """A month's first days close the one before if others are near a month's end, or they come `after_origins` end."""
    numbers = {day.day for day in days}
    late = max(numbers) >= EARLIEST_CLOSE or (max(numbers) <= LATEST_CLOSE and (after_origins or 1 in numbers))
    return [month_closed(day, late=late) for day in days]


def follow_origins(waits: Collection[int], months: int) -> bool:
    """Whether valuations fall in the month after origins end. `waits` are from each one's start to that month's."""
    return min(waits, default=0) > 0 and any(wait % months == 0 for wait in waits)


def closes_of(days: Sequence[date], months: Sequence[int]) -> Closes:
    """The first day of each, where lines close a few days apart."""
    return dict(sorted(zip(months, days, strict=True), reverse=True))


def are_closes(days: Sequence[date]) -> bool:
    """Whether each month has one close, where transactions would fall all through it."""
    months = months_closed(days, after_origins=False)
    first = closes_of(days, months)
    return all((day - first[month]).days <= _LONGEST_CLOSE for day, month in zip(days, months, strict=True))


def keep_a_calendar(days: Sequence[date]) -> bool:
    """Whether the days come evenly and on much the same day of the month, as those of a 4-4-5 calendar do."""
    days = sorted(set(days))
    months = months_closed(days, after_origins=False)
    early = [(last_day(month) - day).days for day, month in zip(days, months, strict=True)]
    steps = {later - earlier for earlier, later in pairwise(months)}
    return len(days) > 2 and steps in ({1}, {3}, {6}, {12}) and max(early) - min(early) <= _LONGEST_CLOSE


def start_as_origins_do(days: Sequence[date], origins: Sequence[date]) -> bool:
    """Years from 6 April may be labelled by their first day, both as origins and as calendar periods."""
    return max(day.day for day in days) < EARLIEST_CLOSE and not set(origins).isdisjoint(days)


def note_closes(closes: Closes, remarks: Remarks) -> None:
    if moved := [month for month, day in closes.items() if day != last_day(month)]:
        remarks.notes.append(
            "Each valuation was dated at the end of the month that it closes: "
            f"{in_words(closes[max(moved)])} as {in_words(last_day(max(moved)))}."
        )


def cut_off_at(day: date, closes: Closes, remarks: Remarks) -> date:
    """The end of the day's month if its books are closed by then, and otherwise the day itself."""
    month = months_before(day) + 1
    closed = closes[month] <= day if month in closes else _usual_day(closes) <= day.day
    if not closed or day == last_day(month):
        return day
    remarks.notes.append(f"The valuation date, {in_words(day)}, was taken as the close of {day:%B}.")
    return last_day(month)


def _usual_day(closes: Closes) -> int:
    """Where a file gives no days, a date belongs to its own month unless it may close the one before."""
    if not closes:
        return LATEST_CLOSE + 1
    return min([EARLIEST_CLOSE, *(day.day for day in closes.values() if day.day > LATEST_CLOSE)])
