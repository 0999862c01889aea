"""A row or column of labels as periods. Together they settle what one label alone leaves open."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from math import gcd
from typing import Literal

from valuation.errors import Ambiguity, InputError
from valuation.periods import MONTHS_IN, Grain, months_before
from valuation.reading.files.cells import Cell, Line
from valuation.reading.options import DateOrder, ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.closing_days import EARLIEST_CLOSE
from valuation.reading.values.period_spellings import Label, period_label
from valuation.reading.vocabulary import FISCAL, Words

GRAIN_OF = {months: grain for grain, months in MONTHS_IN.items()}
GRAINS = {"year": "Years", "half": "Half-years", "quarter": "Quarters", "month": "Months"}
DATE_ORDERS = {"day_first": "Day first: 03/04 is 3 April", "month_first": "Month first: 03/04 is 4 March"}
ON_THE_FIRST = "A valuation on the first of a month was taken as one at the end of the month before."
_PART_OF_A_YEAR = Words(r"\bytd\b|\((?:[1-9]|1[01]) ?m\w*\.?\)|\((?:[qh]\d|part\w*)\)")
_FAMILIES = {"fiscal": "fiscal", "pair": "month", "either_date": "date"}


@dataclass(frozen=True)
class Periods:
    """`starts` are month counts, in the labels' order. `fiscal` years do not say in which month they start,
    and are counted from January: those named by one year from that year's, and those like 2024/25 from the first's."""

    starts: list[int]
    grain: Grain
    dated: bool = True
    fiscal: Literal["one_year", "both_years"] | None = None
    fixes_months: bool = True

    @property
    def months(self) -> int:
        return MONTHS_IN[self.grain]


def read_periods(cells: Line, options: ReadingOptions, remarks: Remarks, headings: Sequence[str] = ()) -> Periods:
    labels = [_label_of(cell) for cell in cells]
    if part := next((cell for cell in cells if _PART_OF_A_YEAR.found_in(cell.text)), None):
        remarks.warnings.append(f"{part.quoted} at {part.address} was read as a whole period, but names part of one.")
    if all(
        label.kind == "fiscal" or (label.kind == "pair" and label.part == (label.year + 1) % 100) for label in labels
    ):
        return Periods([12 * label.year for label in labels], "year", fiscal="both_years", fixes_months=False)
    kinds = [_FAMILIES.get(label.kind, label.kind) for label in labels]
    kind = max(kinds, key=kinds.count)
    for cell, label, other in zip(cells, labels, kinds, strict=True):
        if other != kind or (kind == "month" and not 1 <= label.part <= 12):
            raise InputError(
                f"Cell {cell.address} holds {cell.quoted}, which is not the same kind of period as the others."
            )
    if kind == "date":
        return _from_dates(read_dates(cells, labels, options.date_order, remarks), options)
    if kind == "month":
        return _from_months(labels, options, remarks)
    grain: Grain = "year" if kind == "year" else "half" if kind == "half" else "quarter"
    said = [cells[-1].text, *(headings if grain == "year" else ())]
    if any(map(FISCAL.found_in, said)):
        return replace(_counted_in(labels, grain), fiscal="one_year", fixes_months=False)
    return replace(_counted_in(labels, grain), fixes_months=grain != "year")


def read_days(cells: Line, options: ReadingOptions, remarks: Remarks) -> list[date]:
    """Empty unless all the labels are dates."""
    labels = [_label_of(cell) for cell in cells]
    dated = all(label.kind.endswith("date") for label in labels)
    return read_dates(cells, labels, options.date_order, remarks) if dated else []


def _label_of(cell: Cell) -> Label:
    label = period_label(cell)
    if label is None:
        raise InputError(f"Cell {cell.address} holds {cell.quoted}, which cannot be read as a period.")
    return label


def _counted_in(labels: list[Label], grain: Grain) -> Periods:
    return Periods([12 * label.year + MONTHS_IN[grain] * (label.part - 1) for label in labels], grain)


def _from_months(labels: list[Label], options: ReadingOptions, remarks: Remarks) -> Periods:
    """2003-01, 2003-02, 2004-01 count halves; 1995-01, 1995-04 name quarters by a month in them."""
    parts = {label.part for label in labels}
    several_years = len({label.year for label in labels}) > 1
    counted: tuple[Grain, ...] = ("half", "quarter")
    for grain in counted:
        each = set(range(1, 12 // MONTHS_IN[grain] + 1))
        if (options.grain == grain and parts <= each) or (not options.grain and several_years and parts == each):
            said = f"The number after each year was read as its {grain}, not as a month."
            remarks.infer(said, "grain", grain, {each: GRAINS[each] for each in (grain, "month")})
            return _counted_in(labels, grain)
    months = [12 * label.year + label.part - 1 for label in labels]
    return _spaced(months, options, at_end=all(part % 3 == 0 for part in parts))


def _from_dates(days: list[date], options: ReadingOptions) -> Periods:
    numbers = {day.day for day in days}
    at_end = min(numbers) >= (EARLIEST_CLOSE if len(numbers) > 1 else 28)
    return _spaced([months_before(day) for day in days], options, at_end=at_end)


def _spaced(months: list[int], options: ReadingOptions, *, at_end: bool) -> Periods:
    """Periods known by their first or last month, and as long as the gaps between them allow."""
    gaps = [later - earlier for earlier, later in pairwise(sorted(set(months)))]
    length = (
        max(length for length in GRAIN_OF if gcd(*gaps) % length == 0) if gaps else MONTHS_IN[options.grain or "year"]
    )
    return Periods([month + 1 - length if at_end else month for month in months], GRAIN_OF[length])


def read_dates(cells: Line, labels: list[Label], order: DateOrder | None, remarks: Remarks) -> list[date]:
    open_dates = [(cell, label) for cell, label in zip(cells, labels, strict=True) if label.kind == "either_date"]
    if open_dates and not order:
        order = _date_order(open_dates)
    if open_dates and order:
        remarks.infer(f"Dates were read with the {order.replace('_', ' ')}.", "date_order", order, DATE_ORDERS)
    days = []
    for cell, label in zip(cells, labels, strict=True):
        swapped = label.kind == "either_date" and order == "month_first"
        try:
            days.append(date(label.year, *((label.day, label.part) if swapped else (label.part, label.day))))
        except ValueError as error:
            raise InputError(f"Cell {cell.address} holds {cell.quoted}, which is not a date.") from error
    return days


def _date_order(dates: list[tuple[Cell, Label]]) -> DateOrder:
    if any(label.part > 12 for _, label in dates):
        return "month_first"
    doubtful = [cell for cell, label in dates if label.day != label.part]
    if not doubtful or any(label.day > 12 for _, label in dates):
        return "day_first"
    raise Ambiguity(
        f"Cell {doubtful[0].address} holds {doubtful[0].quoted}. Does the day or the month come first?",
        "date_order",
        DATE_ORDERS,
        "Give --day-first or --month-first.",
    )
