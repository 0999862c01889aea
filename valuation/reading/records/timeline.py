"""Each record's origin and age, settled for the whole table so that all its triangles are read alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from valuation.errors import InputError
from valuation.periods import MONTHS_IN, Grain, in_words, last_day, months_before, months_ended
from valuation.reading import vocabulary
from valuation.reading.options import ReadingOptions
from valuation.reading.records import words
from valuation.reading.records.columns import Indices
from valuation.reading.records.lags import days_after_loss, named_in_days, without_ultimates
from valuation.reading.records.moments import Moments
from valuation.reading.records.valuations import at_month_ends
from valuation.reading.results import Remarks
from valuation.reading.values.ages import read_ages, whole_months
from valuation.reading.values.closing_days import (
    Closes,
    cut_off_at,
)
from valuation.reading.values.counts import ages_per_origin, counts, origin_numbers, unit_named, usual_gap
from valuation.reading.values.fiscal_years import placed, placed_by_payments
from valuation.reading.values.period_labels import GRAIN_OF, GRAINS, ON_THE_FIRST, Periods, read_periods
from valuation.reading.values.stated_dates import title_closes
from valuation.reserving.grain import period_name


@dataclass(frozen=True)
class Timeline:
    """`starts` are month counts and `ages` months, by record. `early` records are dated before their loss, `late` ones
    after the valuation date, and `ultimate` ones at no age. `options` are what is left for the assembly to apply."""

    origin: Moments
    development: Moments
    periods: Periods
    names: dict[int, str]
    starts: Indices
    ages: Indices
    step: int
    early: NDArray[np.bool_]
    late: NDArray[np.bool_]
    ultimate: NDArray[np.bool_]
    options: ReadingOptions
    closes: Closes

    @property
    def scattered(self) -> bool:
        return self.origin.scattered or self.development.scattered


def read_timeline(
    origin: Moments, development: Moments, titles: Sequence[str], options: ReadingOptions, remarks: Remarks
) -> Timeline:
    development, ultimate = without_ultimates(development, remarks)
    for moments in (origin, development):
        if not moments.cells:
            raise InputError(f"{moments.column.holding(0)}, which cannot be read as a period, a date or an age.")
    if development.dated and not origin.dated:
        raise InputError(f"Column “{development.column.name}” holds dates, but the origins have none to count from.")
    if origin.scattered and not development.dated and named_in_days(development):
        development = days_after_loss(origin, development, remarks)
    periods = _origin_periods(origin, titles, options, remarks)
    development, closes = at_month_ends(origin, development, periods, remarks)
    if options.valuation_date and not development.scattered:
        known = closes or title_closes(titles)
        options = options.changed(valuation_date=cut_off_at(options.valuation_date, known, remarks))
    late = np.zeros(len(origin.places), dtype=bool)
    if development.scattered or (origin.scattered and development.days):
        periods = placed_by_payments(
            periods, *_readable(origin, development, periods, development.months()), titles, remarks
        )
        ends, late, options = _payment_periods(origin, development, periods, options, remarks)
    else:
        ends, apart = _labelled_ends(origin, development, periods, options, remarks)
        dates = _readable(origin, development, periods, ends)
        periods, shift = placed(periods, *dates, apart, titles, options.valuation_date, remarks)
        ends = ends + shift
    starts = origin.by_record(periods.starts)
    ages = ends - starts
    early = ages <= 0
    if origin.scattered and development.scattered:
        early |= development.ordinals() < origin.ordinals()
    elif origin.scattered:
        early |= ends <= origin.months()
    elif development.scattered:
        early |= development.months() < starts
    spelt_out = not origin.days and len(set(periods.starts)) == len(periods.starts)
    names = {
        start: cell.text if spelt_out or not origin.dated else period_name(start, periods.grain)
        for start, cell in zip(periods.starts, origin.cells, strict=True)
    }
    step = usual_gap(np.unique(ages[origin.readable & development.readable & ~early]).tolist())
    step = periods.months if development.scattered else step if step in GRAIN_OF else periods.months
    return Timeline(origin, development, periods, names, starts, ages, step, early, late, ultimate, options, closes)


def _readable(origin: Moments, development: Moments, periods: Periods, dates: Indices) -> tuple[Indices, Indices]:
    """The starts and the `dates` of the records that have both."""
    both = origin.readable & development.readable
    return origin.by_record(periods.starts)[both], dates[both]


def _periods(moments: Moments, options: ReadingOptions, remarks: Remarks, titles: Sequence[str] = ()) -> Periods:
    cells = [cell._replace(value=day) for cell, day in zip(moments.cells, moments.days, strict=False)]
    return read_periods(cells or moments.cells, options, remarks, [moments.column.heading, *titles])


def _origin_periods(origin: Moments, titles: Sequence[str], options: ReadingOptions, remarks: Remarks) -> Periods:
    if not origin.dated:
        numbers = origin_numbers(origin.cells)
        named = unit_named(origin.column.heading)
        grain = GRAIN_OF[named] if named else options.grain or "year"
        if not named and not options.grain:
            remarks.infer("The origins are only numbered: each was taken to be a year.", "grain", grain, GRAINS)
        return Periods([12 + (number - min(numbers)) * MONTHS_IN[grain] for number in numbers], grain, dated=False)
    if not origin.scattered:
        return _periods(origin, options, remarks, titles)
    chosen: Grain = options.grain or "year"
    if not options.grain:
        remarks.infer("The dates of loss were grouped by year.", "grain", chosen, GRAINS)
    months = MONTHS_IN[chosen]
    return Periods([months_before(day) // months * months for day in origin.days], chosen)


def _payment_periods(
    origin: Moments, development: Moments, periods: Periods, options: ReadingOptions, remarks: Remarks
) -> tuple[Indices, NDArray[np.bool_], ReadingOptions]:
    """Periods end with the origins' own, or else on the anniversaries of the valuation date."""
    months, day = development.months(), options.valuation_date
    late = np.zeros(len(months), dtype=bool)
    anchor = periods.starts[0]
    _doubt_last_date(development, day, remarks)
    if day:
        anchor = months_before(day) + 1
        late = development.ordinals() > day.toordinal()
        options = options.changed(valuation_date=last_day(anchor))
        if late.any():
            remarks.notes.append(f"Amounts after {in_words(day)} were left out.")
        if months_ended(day) < anchor:
            remarks.warnings.append(f"{in_words(day)} is not a month's end, so the latest month is not complete.")
    elif not development.scattered and min(each.day for each in development.days) >= 28:
        anchor = months_before(max(development.days)) + 1
    elif short := (anchor - months_before(last := max(development.days)) - 1) % periods.months:
        remarks.warnings.append(
            f"The last amount is dated {in_words(last)}, but the latest diagonal was taken to run to "
            f"{in_words(last_day(months_before(last) + 1 + short))}. If the data stop sooner, give the valuation date "
            "(--valuation-date)."
        )
    return months + 1 + (anchor - months - 1) % periods.months, late, options


def _doubt_last_date(development: Moments, until: date | None, remarks: Remarks) -> None:
    """One mistyped year would move the latest diagonal, and leave every origin looking settled."""
    days = sorted({day for day in development.days if not until or day <= until})
    if len(days) > 2 and days[-1] - days[-2] > max(timedelta(366), 3 * (days[-2] - days[0]) / len(days)):
        cell = development.cells[development.days.index(days[-1])]
        remarks.warnings.append(
            f"Row {cell.row + 1} is dated {in_words(days[-1])}, long after any other, and sets the latest diagonal."
        )


def _labelled_ends(
    origin: Moments, development: Moments, periods: Periods, options: ReadingOptions, remarks: Remarks
) -> tuple[Indices, int | None]:
    """Also returns the months between them, if their labels fix their months."""
    if not development.dated:
        return _counted_ends(origin, development, periods, remarks), None
    calendar = _periods(development, options, remarks)
    step = calendar.months if calendar.fixes_months else None
    remarks.notes.append("Development is by calendar period, and was turned into ages.")
    firsts = development.by_record(calendar.starts)
    both = origin.readable & development.readable
    after_start = (firsts > origin.by_record(periods.starts))[both].all()
    as_at = words.VALUATION.found_in(development.column.heading)
    if as_at and (after_start or periods.fiscal) and {day.day for day in development.days} == {1}:
        remarks.notes.append(ON_THE_FIRST)
        return firsts, step
    ends = firsts + calendar.months
    if origin.scattered and not options.grain:
        ends += (ends[both].max(initial=0) - ends) % periods.months
    return ends, step


def _counted_ends(origin: Moments, development: Moments, periods: Periods, remarks: Remarks) -> Indices:
    heading, starts = development.column.heading, origin.by_record(periods.starts)
    numbers = counts(development.cells)
    if vocabulary.WEEKS.found_in(heading) or (named_in_days(development) and not whole_months(numbers)):
        raise InputError(
            f"Column “{heading}” counts days or weeks, and does not go up by whole months. Give the ages in months, "
            "or the delays in days beside each loss's own date."
        )
    if not origin.dated and (lags := _lags(origin, development, numbers)) is not None:
        remarks.notes.append("Development is by calendar period, and was turned into ages.")
        return starts + (lags + 1) * periods.months
    period = unit_named(heading) or _period_counted(origin, development, periods, numbers)
    ages = read_ages(development.cells, [heading], period, remarks)
    if origin.scattered and 0 < (unit := usual_gap(ages)) < periods.months:
        starts = origin.months() // unit * unit
    return starts + development.by_record(ages)


def _lags(origin: Moments, development: Moments, numbers: Sequence[int]) -> Indices | None:
    """Periods since the origin, where both are numbered along one calendar."""
    both = origin.readable & development.readable
    own = origin.by_record(counts(origin.cells))
    lags = development.by_record(numbers) - own
    begun = np.unique(own[both & (lags == 0)])
    return lags if len(begun) > 1 and lags[both].min() == 0 else None


def _period_counted(origin: Moments, development: Moments, periods: Periods, numbers: Sequence[int]) -> int:
    """The months in a period of development, which is shorter where each origin has several more than the next."""
    if origin.scattered:
        return periods.months
    reach = np.zeros(len(origin.cells) + 1, dtype=np.int64)
    np.maximum.at(reach, origin.places, development.by_record(numbers))
    steps = (-np.diff(reach[np.argsort(periods.starts)])).tolist()
    months = periods.months / ages_per_origin(steps)
    return int(months) if months in GRAIN_OF else periods.months
