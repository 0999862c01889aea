"""A column of dates where they are the days on which the books were closed, and not those of transactions."""

from dataclasses import replace

import numpy as np

from valuation.periods import last_day
from valuation.reading.records import words
from valuation.reading.records.moments import Moments
from valuation.reading.results import Remarks
from valuation.reading.values.closing_days import (
    Closes,
    are_closes,
    closes_of,
    follow_origins,
    keep_a_calendar,
    months_closed,
    note_closes,
    start_as_origins_do,
)
from valuation.reading.values.period_labels import Periods


def at_month_ends(origin: Moments, development: Moments, periods: Periods, remarks: Remarks) -> tuple[Moments, Closes]:
    """With the days of valuations moved to the ends of the months that they close."""
    days = development.days
    if not days or {day.day for day in days} == {1} or not _are_valuations(origin, development):
        return development, {}
    waits = (development.months() - origin.by_record(periods.starts))[origin.readable & development.readable]
    after_origins = bool(periods.fiscal) or follow_origins(np.unique(waits).tolist(), periods.months)
    months = months_closed(days, after_origins=after_origins)
    note_closes(closes := closes_of(days, months), remarks)
    return replace(development, days=list(map(last_day, months))), closes


def _are_valuations(origin: Moments, development: Moments) -> bool:
    """Under another heading, dates may be those of transactions, or the first days of periods as the origins are."""
    days = development.days
    if words.VALUATION.found_in(development.column.heading):
        return are_closes(days)
    if origin.scattered or start_as_origins_do(days, origin.days):
        return False
    return not development.scattered or (keep_a_calendar(days) and len(development.places) > len(days) + 1)
