"""Payment patterns, cash flows and unpaid amounts, typed, pasted or uploaded as a row or a column."""

import re
from collections.abc import Sequence
from itertools import pairwise

from valuation.discounting.patterns import ROUNDING, Pattern, PatternKind
from valuation.errors import Ambiguity, InputError
from valuation.periods import MONTHS_IN, Grain
from valuation.reading import vocabulary
from valuation.reading.assembling.meaning import stated_basis
from valuation.reading.files.cells import Cell, Line, Sheet
from valuation.reading.files.delimited import text_sheet
from valuation.reading.files.opening import TextSource, open_file
from valuation.reading.grids.counts import count_label, counts, unit_named, usual_gap
from valuation.reading.lists.choosing import chosen, chosen_source
from valuation.reading.lists.listing import Listing, figures, find_listing, small_number_mark
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import is_number, spelling
from valuation.reading.values.period_labels import read_periods
from valuation.reading.values.period_spellings import period_label
from valuation.reserving.sources import TypedPayments, Unpaid
from valuation.reserving.triangle import Basis

_BASES = {"cumulative": "Cumulative: each is the total to date", "incremental": "Incremental: each is for one period"}
_PERIODS = {1: "months", 3: "quarters", 6: "half-years", 12: "years"}
_UNITS = {"percent": "Percentages: 25 is a quarter", "decimal": "Shares of 1: 0.25 is a quarter"}


def read_pattern(
    content: bytes | str, kind: PatternKind, grain: Grain, options: ReadingOptions, remarks: Remarks
) -> Pattern:
    """Shares or percentages, cumulative or not: whichever reading reaches 100%."""
    sheet = _list_sheet(content, options, remarks)
    listing = _one_series(find_listing(sheet, remarks), options, remarks)
    cells, first_age = _in_order(listing, grain, options, remarks)
    numbers = figures(cells, sheet, small_number_mark(cells, options), remarks, percentages=True)
    whole = _whole(cells, numbers, options, remarks)
    shares = [number / whole for number in numbers]
    basis = options.basis or stated_basis(listing.headings) or _pattern_basis(shares)
    remarks.infer(f"The pattern was read as {basis}.", "basis", basis, _BASES)
    if basis == "cumulative":
        if abs(shares[-1] - 1) > ROUNDING + 1e-12:
            raise InputError(f"The cumulative pattern ends at {shares[-1]:.2%}: it must reach 100%.")
        shares = _increments(shares)
    return Pattern.checked(
        kind=kind, shares=tuple(shares), grain=grain, first_age=first_age if kind == "development" else None
    )


def _whole(cells: Line, numbers: list[float], options: ReadingOptions, remarks: Remarks) -> int:
    if any("%" in cell.text for cell in cells):
        return 100
    unit = options.rate_unit or ("percent" if max(map(abs, numbers)) > 1.5 or sum(numbers) > 99 else "decimal")
    words = "percentages" if unit == "percent" else "shares of 1"
    remarks.infer(f"The figures were read as {words}.", "rate_unit", unit, _UNITS)
    return 100 if unit == "percent" else 1


def _pattern_basis(shares: list[float]) -> Basis:
    if abs(sum(shares) - 1) <= ROUNDING + 1e-12:
        return "incremental"
    rising = all(later >= earlier for earlier, later in pairwise(shares))
    return "cumulative" if abs(shares[-1] - 1) <= ROUNDING or (rising and sum(shares) > 1.1) else "incremental"


def _increments(totals: list[float]) -> list[float]:
    return [round(later - earlier, 12) for earlier, later in pairwise([0.0, *totals])]


def read_payments(content: bytes | str, grain: Grain, options: ReadingOptions, remarks: Remarks) -> TypedPayments:
    sheet = _run_together(content, options) or _list_sheet(content, options, remarks)
    listing = _one_series(find_listing(sheet, remarks), options, remarks)
    amounts = figures(_in_order(listing, grain, options, remarks)[0], sheet, options, remarks)
    stated = options.basis or stated_basis(listing.headings)
    basis = stated or "incremental"
    remarks.infer(f"The amounts were read as {basis}.", "basis", basis, _BASES)
    if not stated and len(amounts) > 3 and amounts == sorted(amounts) and 0 < amounts[0] < amounts[-1]:
        remarks.warnings.append("The amounts never fall, as if they were cumulative. Each was taken as one payment.")
    return TypedPayments.checked(amounts=_increments(amounts) if basis == "cumulative" else amounts, grain=grain)


def _run_together(content: bytes | str, options: ReadingOptions) -> Sheet | None:
    """100,200,300 as a row, if the user has said that it is several payments."""
    text = content.strip() if isinstance(content, str) else content[:10_000].decode("latin-1").strip()
    if re.fullmatch(r"\d{1,3}(,\d{3}){2,}", text) and not options.decimal:
        raise Ambiguity(
            f"Is “{text[:40]}” one payment or several?",
            "decimal",
            {"point": "One payment", "comma": "Several payments"},
            "Put a space after each comma for several, or leave the commas out for one.",
        )
    return text_sheet(text) if options.decimal == "comma" and re.fullmatch(r"\d+(,\d+){2,}", text) else None


def read_unpaid(content: bytes | str, options: ReadingOptions, remarks: Remarks) -> tuple[Unpaid, ...]:
    """Rows of an age in months and an amount, perhaps after an origin; or one amount alone, which has no age."""
    source = chosen_source(open_file(content, remarks), options, remarks)
    one_line = isinstance(source, TextSource) and source.text.strip()
    sheet = text_sheet(one_line, lone_column=True) if one_line and "\n" not in one_line else source.sheet()
    listing = find_listing(sheet, remarks, pairs=True)
    *labels, cells = listing.fields
    if len(labels) > 2 or (not labels and len(cells) > 1):
        raise InputError("Give two figures on each line: the origin's age in months, then its unpaid amount.")
    ages = _ages(labels[-1], listing.field_headings[-2], remarks) if labels else [None]
    amounts = figures(cells, sheet, options, remarks)
    return tuple(Unpaid.checked(amount=amount, age=age) for amount, age in zip(amounts, ages, strict=True))


def _ages(labels: Line, heading: str, remarks: Remarks) -> Sequence[int | None]:
    for cell in labels:
        if count_label(cell) is None or period_label(cell):
            raise InputError(f"Cell {cell.address} holds {cell.quoted}, which is not an age in whole months.")
    numbers, units = counts(labels), [unit_named(cell.text) or unit_named(heading) for cell in labels]
    if not any(units) and usual_gap(numbers) == 1:
        remarks.warnings.append("The ages rise by 1 and were read as months. If they are years, write 1Y, 2Y…")
    return [number * (unit or 1) for number, unit in zip(numbers, units, strict=True)]


def _list_sheet(content: bytes | str, options: ReadingOptions, remarks: Remarks) -> Sheet:
    source = chosen_source(open_file(content, remarks), options, remarks)
    if not isinstance(source, TextSource):
        return source.sheet()
    text = source.text.strip("\n")
    words = text.split()
    if "\n" not in text and "\t" not in text and len(words) > 1 and all(spelling(word.rstrip(",")) for word in words):
        if any(word.endswith(",") for word in words) or not spelling(text.strip()):
            return Sheet.of([[word.rstrip(",") for word in words]])
        remarks.notes.append(f"“{text.strip()}” was read as one number. For several, put each on its own line.")
    return text_sheet(text, lone_column=True)


def _one_series(listing: Listing, options: ReadingOptions, remarks: Remarks) -> Listing:
    """The periods and one field of figures, where several stand beside them."""
    fields, headings = listing.fields, listing.field_headings
    if len(fields) == 1:
        return listing
    periods = 0
    if not all(map(_is_period, fields[0])):
        periods = next((at for at, heading in enumerate(headings) if _heads_periods(heading)), 0)
    others = [at for at in range(len(fields)) if at != periods]
    names = listing.named([at for at in others if any(map(is_number, fields[at]))] or others[:1])
    at = names[chosen(list(names), options.value_column if len(names) > 1 else None, "value_column", "series", remarks)]
    return Listing([fields[periods], fields[at]], [*listing.titles, headings[at]], [headings[periods], headings[at]])


def _is_period(cell: Cell) -> bool:
    return bool(count_label(cell) or period_label(cell))


def _heads_periods(heading: str) -> bool:
    return bool(unit_named(heading)) or vocabulary.DEVELOPMENT.found_in(heading)


def _in_order(listing: Listing, grain: Grain, options: ReadingOptions, remarks: Remarks) -> tuple[Line, int | None]:
    """The figures from the first period to the last, and the first age if the labels put it off the cycle."""
    *labelled, cells = listing.fields
    if not labelled:
        return cells, None
    labels, months, first_age = labelled[0], MONTHS_IN[grain], None
    if all(map(period_label, labels)):
        places, step = read_periods(labels, options.changed(grain=grain), remarks).starts, months
    else:
        for cell in labels:
            if not count_label(cell):
                raise InputError(f"Cell {cell.address} holds {cell.quoted}, which cannot be read as a period.")
        places = counts(labels)
        step = 1 if usual_gap(places) == 1 else months
        unit = unit_named(labels[-1].text) or unit_named(listing.field_headings[0])
        if step == 1 and unit not in (None, months):
            raise InputError(f"The periods are labelled as {_PERIODS[unit]}, but each row is said to cover a {grain}.")
        if step == 1 and min(places) > 1:
            raise InputError(f"The periods start at {min(places)}: list every period from the first, with 0 for none.")
        first_age = min(places) if step > 1 and len(places) > 1 and min(places) not in (0, months) else None
    order = sorted(range(len(cells)), key=places.__getitem__)
    for earlier, later in pairwise(order):
        if places[later] - places[earlier] != step:
            raise InputError(
                f"Cell {labels[later].address} holds {labels[later].quoted}, which is not one {grain} after "
                f"{labels[earlier].quoted}. List each period once, with 0 where nothing is paid."
            )
    return [cells[at] for at in order], first_age
