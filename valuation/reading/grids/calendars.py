"""A grid's columns where they are calendar periods or the days of valuations, and no ages."""

from typing import NamedTuple

import numpy as np

from valuation.documents import Mask
from valuation.periods import last_day, months_before
from valuation.reading.errors import refuse_repeats
from valuation.reading.grids.block import Block
from valuation.reading.grids.frame import Axis
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.closing_days import (
    Closes,
    closes_of,
    follow_origins,
    months_closed,
    note_closes,
    start_as_origins_do,
)
from valuation.reading.values.period_labels import ON_THE_FIRST, Periods, read_days, read_periods


class Calendar(NamedTuple):
    """`ends` are month counts, by column. They are a `step` apart, which is None if their labels fix no months."""

    ends: list[int]
    step: int | None
    closes: Closes


def read_calendar(
    block: Block, top: Axis, origins: Periods, held: Mask, options: ReadingOptions, remarks: Remarks
) -> Calendar:
    """`held` marks the cells with an amount."""
    remarks.notes.append("Development is by calendar period, and was turned into ages.")
    cells, days, closes = top.cells, read_days(top.cells, options, remarks), {}
    waits = {months_before(days[at]) - origins.starts[row] for row, at in np.argwhere(held).tolist()} if days else set()
    starts = read_days(block.side.cells, options, Remarks()) if block.side and block.side.dated else []
    on_the_first = {day.day for day in days} == {1}
    if days and not on_the_first and not start_as_origins_do(days, starts):
        months = months_closed(days, after_origins=bool(origins.fiscal) or follow_origins(waits, origins.months))
        cells = [cell._replace(value=last_day(month)) for cell, month in zip(cells, months, strict=True)]
        note_closes(closes := closes_of(days, months), remarks)
    periods = read_periods(cells, options, remarks)
    refuse_repeats(top.cells, periods.starts, "period")
    # 1 January 2024 closes 2023 if every origin's amounts begin on the day after its end.
    if on_the_first and not origins.fiscal and min(waits, default=0) == periods.months == origins.months:
        remarks.notes.append(ON_THE_FIRST)
        return Calendar(periods.starts, periods.months, closes)
    ends = [start + periods.months for start in periods.starts]
    return Calendar(ends, periods.months if periods.fixes_months else None, closes)
