"""Observations to a triangle, whatever their layout was: the latest diagonal, padding, basis and measure."""

from datetime import MAXYEAR, date

import numpy as np
from numpy.typing import NDArray

from valuation.documents import Floats
from valuation.errors import InputError
from valuation.periods import MONTHS_IN, Grain, first_day, in_words, is_month_end, last_day, months_before, months_ended
from valuation.reading.assembling.meaning import settle_basis, settle_measure
from valuation.reading.assembling.observations import Observations, Places, nonzero
from valuation.reading.assembling.oddities import oddities
from valuation.reading.errors import BadCells, not_a_number
from valuation.reading.files.cells import UNCALCULATED
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Reading, Remarks
from valuation.reading.tracing.provenance import Provenance
from valuation.reading.values.closing_days import cut_off_at, month_closed
from valuation.reading.values.stated_dates import stated_date
from valuation.reserving.grain import partial_periods, regrained
from valuation.reserving.triangle import Triangle, as_cells


def assemble(seen: Observations, options: ReadingOptions, remarks: Remarks) -> Reading:
    amounts, bad = seen.amounts, seen.bad
    dates = np.array(seen.starts)[:, None] + np.array(seen.ages, dtype=np.int64)
    if np.isnan(amounts).all():
        raise InputError(not_a_number(next(iter(bad.values()))) if bad else "The table holds no amounts.")
    if dates.max() >= 12 * MAXYEAR:
        raise InputError("The origins and ages reach too far into the future to be dated.")
    mistyped = [int(dates[place]) for place, cell in bad.items() if any(map(str.isdigit, cell.text))]
    titled = stated_date(seen.headings) if seen.dated else None
    stated = _stated_diagonal(titled, amounts, dates, remarks) if titled else None
    latest = max([stated or _latest_diagonal(amounts, dates, options, remarks), *mistyped])
    bad = _without_padding(bad, dates > latest, remarks)
    amounts = _settle_gaps(seen, amounts, dates > latest, remarks)
    used = ~np.isnan(amounts).all(axis=0) | (dates[0] == stated)
    width = 1 + max([int(np.flatnonzero(used).max(initial=0)), *(column for _, column in bad)])
    if width < len(seen.ages):
        remarks.notes.append(f"Ages after {seen.ages[width - 1]} months hold no amounts, and were left out.")
    triangle = Triangle.checked(
        origins=tuple(seen.origins),
        starts=tuple(map(first_day, seen.starts)),
        grain=seen.grain,
        dated=seen.dated,
        ages=tuple(seen.ages[:width]),
        amounts=as_cells(amounts[:, :width]),
        as_at=last_day(latest),
        basis=settle_basis(amounts, seen.headings, options.basis, remarks),
        measure=settle_measure(seen.headings, options.measure, remarks),
        exposure=tuple(seen.exposure) if seen.exposure else None,
    )
    if options.valuation_date:
        closes = ({stated: titled} if stated and titled else {}) | seen.closes
        triangle = _cut_off(triangle, cut_off_at(options.valuation_date, closes, remarks), titled, remarks)
        kept = months_ended(triangle.as_at)
        bad = {place: cell for place, cell in bad.items() if dates[place] <= kept}
    provenance = Provenance(triangle, amounts.shape, seen.locate) if seen.locate else None
    if options.grain and not bad:
        triangle = _regrained(triangle, options.grain, remarks)
    reading = Reading(triangle, remarks.inferences(), (*remarks.warnings, *oddities(triangle)), provenance=provenance)
    if bad:
        raise BadCells(reading, bad)
    return reading


def _stated_diagonal(day: date, amounts: Floats, dates: NDArray[np.int64], remarks: Remarks) -> int | None:
    """The month count that a title gives, if it is on a diagonal and leaves no origin or amount in the future.

    A day inside a month may be that of the printing, so it cannot add diagonals that hold nothing.
    """
    earliest = int(dates[nonzero(amounts)].max(initial=dates[-1, 0]))
    stated = month_closed(day, late=months_before(day) == earliest)
    later = stated > earliest and is_month_end(day) and (stated > dates.max() or (dates == stated).any())
    if stated == earliest or later:
        remarks.notes.append(f"The latest diagonal is at {in_words(day)}, as a title says.")
        return stated
    remarks.warnings.append(
        f"A title says that the amounts are as at {in_words(day)}, but their origins and ages put the latest at "
        f"{in_words(last_day(earliest))}. The title's date was ignored."
    )
    return None


def _regrained(triangle: Triangle, grain: Grain, remarks: Remarks) -> Triangle:
    coarser = regrained(triangle, grain)
    if coarser is not triangle:
        remarks.notes.append(f"The origins and ages were regrouped into periods of {MONTHS_IN[grain]} months.")
        remarks.warnings += partial_periods(triangle, grain)
    return coarser


def _latest_diagonal(amounts: Floats, dates: NDArray[np.int64], options: ReadingOptions, remarks: Remarks) -> int:
    """The month count at which the past ends."""
    newest = int(dates[-1, 0])
    held = nonzero(amounts)
    latest = int(dates[held].max(initial=newest))
    zeros = (amounts == 0) & (dates > latest)
    if latest == newest or not zeros.any():
        return latest
    # Totals that rise, then all drop to nothing on the same diagonal, have been padded and not repaid.
    dropped = int((held[:, :-1] & zeros[:, 1:]).sum())
    falls = int((np.diff(np.where(zeros, np.nan, amounts), axis=1) < 0).sum())
    if dropped > 1 and (options.basis == "cumulative" or (not options.basis and 5 * falls < held[:, 1:].sum())):
        remarks.warnings.append(f"{dropped} origins drop to zero on one diagonal. Those zeros were taken as future.")
        return latest
    return int(dates[zeros].max())


def _without_padding(bad: Places, future: NDArray[np.bool_], remarks: Remarks) -> Places:
    """NaN is how several programs write a blank. Any other marker is padding if it fills the whole of the future."""
    markers = [cell.text for place, cell in bad.items() if future[place]]
    if len(set(markers)) == 1 < len(markers) == future.sum() and UNCALCULATED not in markers:
        remarks.notes.append(f"“{markers[0][:60]}” beyond the latest diagonal was taken as padding.")
        return {place: cell for place, cell in bad.items() if not future[place]}
    return {place: cell for place, cell in bad.items() if not future[place] or cell.text.casefold() != "nan"}


def _settle_gaps(seen: Observations, amounts: Floats, future: NDArray[np.bool_], remarks: Remarks) -> Floats:
    dashes = seen.dashes
    if (dashes & ~future).any():
        remarks.notes.append("Dashes up to the latest diagonal were read as zero.")
    if (future & (dashes | (amounts == 0))).any():
        remarks.notes.append(
            "Zeros or dashes beyond the latest diagonal were taken as padding: those cells are future."
        )
    return np.where(future, np.nan, np.where(dashes, 0.0, amounts))


def _cut_off(triangle: Triangle, day: date, titled: date | None, remarks: Remarks) -> Triangle:
    if not triangle.dated:
        raise InputError("A valuation date cannot cut off this triangle, because its origins have no dates.")
    # A title that dates the amounts inside their last period says that they all were known by then.
    known = titled and titled <= day and months_ended(triangle.as_at) - months_before(titled) <= triangle.step()
    if day < triangle.as_at and not known:
        remarks.notes.append(f"Amounts after {in_words(day)} were left out.")
        triangle = triangle.cut_off(day)
    if months_ended(day) > months_ended(triangle.as_at):
        remarks.warnings.append(
            f"The latest diagonal is at {in_words(triangle.as_at)}, before the valuation date of {in_words(day)}."
        )
    return triangle
