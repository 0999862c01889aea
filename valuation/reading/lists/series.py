"""Payment patterns, cash flows and unpaid amounts, typed or pasted as a row or a column."""

import re
from dataclasses import dataclass
from itertools import pairwise

from valuation.discounting.patterns import ROUNDING, Pattern, PatternKind
from valuation.errors import Ambiguity, InputError
from valuation.periods import MONTHS_IN, Grain
from valuation.reading import vocabulary
from valuation.reading.assembling.meaning import stated_basis
from valuation.reading.files.cells import Line, Sheet
from valuation.reading.files.decoding import decoded
from valuation.reading.files.delimited import text_sheet
from valuation.reading.grids.counts import count_label, counts, usual_gap
from valuation.reading.lists.listing import Listing, figures, find_listing
from valuation.reading.options import NO_OPTIONS, ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import spelling
from valuation.reading.values.period_labels import read_periods
from valuation.reading.values.period_spellings import period_label
from valuation.reserving.sources import TypedPayments, Unpaid
from valuation.reserving.triangle import Basis


@dataclass(frozen=True)
class PatternReading:
    pattern: Pattern
    notes: tuple[str, ...]


@dataclass(frozen=True)
class PaymentsReading:
    payments: TypedPayments
    notes: tuple[str, ...]


@dataclass(frozen=True)
class UnpaidReading:
    unpaid: tuple[Unpaid, ...]
    notes: tuple[str, ...]


def read_pattern(
    text: str, kind: PatternKind, grain: Grain = "year", options: ReadingOptions = NO_OPTIONS
) -> PatternReading:
    """Shares or percentages, cumulative or not: whichever reading reaches 100%."""
    remarks = Remarks()
    sheet = _list_sheet(text, remarks)
    listing = find_listing(sheet, remarks)
    cells, first_age = _in_order(listing, grain, options, remarks)
    # No share runs to thousands, so a lone mark can only be the decimal one.
    mark = options.decimal or ("comma" if any("," in cell.text for cell in cells) else "point")
    numbers = figures(cells, sheet, options.changed(decimal=mark), remarks, percentages=True)
    signed = any("%" in cell.text for cell in cells)
    whole = 100 if signed or max(abs(sum(numbers)) / len(numbers), *map(abs, numbers)) > 1.5 else 1
    shares = [number / whole for number in numbers]
    basis = options.basis or stated_basis(listing.headings) or _pattern_basis(shares)
    if basis == "cumulative":
        if abs(shares[-1] - 1) > ROUNDING + 1e-12:
            raise InputError(f"The cumulative pattern ends at {shares[-1]:.2%}: it must reach 100%.")
        shares = _increments(shares)
    remarks.notes.append(f"The pattern was read as {basis} {'percentages' if whole == 100 else 'shares of 1'}.")
    pattern = Pattern.checked(
        kind=kind, shares=tuple(shares), grain=grain, first_age=first_age if kind == "development" else None
    )
    return PatternReading(pattern, tuple(remarks.notes))


def _pattern_basis(shares: list[float]) -> Basis:
    if abs(sum(shares) - 1) <= ROUNDING + 1e-12:
        return "incremental"
    rising = all(later >= earlier for earlier, later in pairwise(shares))
    return "cumulative" if abs(shares[-1] - 1) <= ROUNDING or (rising and sum(shares) > 1.1) else "incremental"


def _increments(totals: list[float]) -> list[float]:
    return [round(later - earlier, 12) for earlier, later in pairwise([0.0, *totals])]


def read_payments(text: str, grain: Grain = "year", options: ReadingOptions = NO_OPTIONS) -> PaymentsReading:
    remarks = Remarks()
    if re.fullmatch(r"\d{1,3}(,\d{3}){2,}", text.strip()) and not options.decimal:
        raise Ambiguity(
            f"Is “{text.strip()[:40]}” one payment or several?",
            "decimal",
            {"point": "One payment", "comma": "Several payments"},
            "Put a space after each comma for several, or leave the commas out for one.",
        )
    several = options.decimal == "comma" and re.fullmatch(r"\d+(,\d+){2,}", text.strip())
    sheet = text_sheet(text) if several else _list_sheet(text, remarks)
    listing = find_listing(sheet, remarks)
    amounts = figures(_in_order(listing, grain, options, remarks)[0], sheet, options, remarks)
    if (options.basis or stated_basis(listing.headings)) == "cumulative":
        remarks.notes.append("The amounts are cumulative, and were turned into each period's payments.")
        amounts = _increments(amounts)
    return PaymentsReading(TypedPayments.checked(amounts=tuple(amounts), grain=grain), tuple(remarks.notes))


def read_unpaid(text: str, options: ReadingOptions = NO_OPTIONS) -> UnpaidReading:
    """Rows of an age in months and an amount, perhaps after an origin; or one amount alone, which has no age."""
    remarks = Remarks()
    text = decoded(text, remarks)
    sheet = text_sheet(text, lone_column="\n" not in text.strip())
    listing = find_listing(sheet, remarks, pairs=True)
    *labels, cells = listing.fields
    if len(labels) > 2 or (not labels and len(cells) > 1):
        raise InputError("Give two figures on each line: the origin's age in months, then its unpaid amount.")
    ages = [_age(labels[-1], at) if labels else None for at in range(len(cells))]
    amounts = figures(cells, sheet, options, remarks)
    unpaid = tuple(Unpaid.checked(amount=amount, age=age) for amount, age in zip(amounts, ages, strict=True))
    return UnpaidReading(unpaid, tuple(remarks.notes))


def _age(labels: Line, at: int) -> int:
    cell = labels[at]
    count = count_label(cell)
    if count is None or period_label(cell):
        raise InputError(f"Cell {cell.address} holds {cell.quoted}, which is not an age in whole months.")
    return count.number * (12 if vocabulary.UNITS[12].found_in(cell.text) else 1)


def _list_sheet(text: str, remarks: Remarks) -> Sheet:
    text = decoded(text, remarks).strip("\n")
    words = text.split()
    if "\n" not in text and "\t" not in text and len(words) > 1 and all(spelling(word.rstrip(",")) for word in words):
        if any(word.endswith(",") for word in words) or not spelling(text.strip()):
            return Sheet.of([[word.rstrip(",") for word in words]])
        remarks.notes.append(f"“{text.strip()}” was read as one number. For several, put each on its own line.")
    return text_sheet(text, lone_column=True)


def _in_order(listing: Listing, grain: Grain, options: ReadingOptions, remarks: Remarks) -> tuple[Line, int | None]:
    """The figures from the first period to the last, and the first age if the labels put it off the cycle."""
    if len(listing.fields) > 2:
        raise InputError("Give the figures in one row or one column, with at most their periods beside them.")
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
