"""A list's one series of figures, put in order by the periods beside it."""

from itertools import pairwise

from valuation.errors import InputError
from valuation.periods import MONTHS_IN, Grain
from valuation.reading import vocabulary
from valuation.reading.files.cells import Line
from valuation.reading.lists.choosing import chosen
from valuation.reading.lists.listing import Listing
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.counts import count_label, counts, unit_named, usual_gap
from valuation.reading.values.numbers import gap, is_number, spelling
from valuation.reading.values.period_labels import GRAIN_OF, GRAINS, read_periods
from valuation.reading.values.period_spellings import period_label
from valuation.reading.values.serial_dates import serial_date


def one_series(listing: Listing, options: ReadingOptions, remarks: Remarks) -> Listing:
    """The periods and one field of figures, where several stand beside them."""
    fields, headings = listing.fields, listing.field_headings
    if len(fields) == 1:
        return listing
    headed = [at for at, heading in enumerate(headings) if heads_periods(heading)]
    periods = next((at for at in (*headed, 0) if _run_as_periods(fields[at])), [*headed, 0][0])
    others = [at for at in range(len(fields)) if at != periods]
    names = listing.named([at for at in others if any(map(is_number, fields[at]))] or others[:1])
    at = names[chosen(list(names), options.value_column if len(names) > 1 else None, "value_column", "series", remarks)]
    return listing.narrowed_to(periods, at)


def _run_as_periods(cells: Line) -> bool:
    numbers = counts(cells)
    counted = len(numbers) == len(cells) and usual_gap(numbers) in (0, *GRAIN_OF)
    return counted or all(period_label(cell) or serial_date(cell.value, whole=True) for cell in cells)


def heads_periods(heading: str) -> bool:
    timed = unit_named(heading) or vocabulary.DEVELOPMENT.found_in(heading) or vocabulary.TIME.found_in(heading)
    return bool(timed) and not vocabulary.PAID.found_in(vocabulary.NO_MEASURE.removed_from(heading))


def in_order(listing: Listing, grain: Grain, options: ReadingOptions, remarks: Remarks) -> tuple[Line, int | None]:
    """The figures from the first period to the last, and the first age if the labels put it off the cycle."""
    *labelled, cells = listing.fields
    if not labelled:
        return cells, None
    labels = [cell._replace(value=serial_date(cell.value, whole=True) or cell.value) for cell in labelled[0]]
    months, dated = MONTHS_IN[grain], all(map(period_label, labels))
    if dated:
        places, step = read_periods(labels, options.changed(grain=grain), remarks).starts, months
    else:
        places, step = _counted(labels, listing.field_headings[0], grain)
    order = sorted(range(len(cells)), key=places.__getitem__)
    for earlier, later in pairwise(order):
        if places[later] - places[earlier] != step:
            raise InputError(
                f"Cell {labels[later].address} holds {labels[later].quoted}, which is not one {grain} after "
                f"{labels[earlier].quoted}. List each period once, with 0 where nothing is paid."
            )
    first = min(places)
    ordered: Line = [cells[at] for at in order]
    if first == 0 and len(cells) > 1:
        ordered = _from_zero(ordered, in_months=step > 1, heading=listing.field_headings[0], remarks=remarks)
    return ordered, first if not dated and step > 1 and len(cells) > 1 and first not in (0, months) else None


def _counted(labels: Line, heading: str, grain: Grain) -> tuple[list[int], int]:
    """The labels' numbers, and the step that they should take."""
    for cell in labels:
        if not count_label(cell):
            raise InputError(f"Cell {cell.address} holds {cell.quoted}, which cannot be read as a period.")
    places, unit = counts(labels), unit_named(labels[-1].text) or unit_named(heading)
    step = 1 if usual_gap(places) == 1 else MONTHS_IN[grain]
    if step == 1 and unit and GRAIN_OF[unit] != grain:
        named = GRAINS[GRAIN_OF[unit]].lower()
        raise InputError(f"The periods are labelled as {named}, but each row is said to cover a {grain}.")
    if step == 1 and min(places) > 1:
        raise InputError(f"The periods start at {min(places)}: list every period from the first, with 0 for none.")
    return places, step


def _from_zero(cells: Line, *, in_months: bool, heading: str, remarks: Remarks) -> Line:
    """Period 0 may be the first period or the moment before it. Nothing at month 0 can only be that moment."""
    spelt = spelling(cells[0].value)
    empty = spelt.size == 0 if spelt else gap(cells[0]) is not None
    if empty and in_months:
        remarks.notes.append("Month 0 holds nothing, and was left out as the start.")
        return cells[1:]
    if empty or vocabulary.MOMENT.found_in(heading):
        remarks.warnings.append(
            "Period 0 was read as the first whole period, and period 1 as the second. If 0 is the start, remove it."
        )
    else:
        remarks.notes.append("Period 0 was read as the first period.")
    return cells
