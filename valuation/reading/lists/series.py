"""Payment patterns, cash flows and unpaid amounts, typed, pasted or uploaded as a row or a column."""

import re
from collections.abc import Sequence
from itertools import pairwise

from valuation.discounting.patterns import ROUNDING, Pattern, PatternKind
from valuation.errors import Ambiguity, InputError
from valuation.periods import Grain
from valuation.reading import vocabulary
from valuation.reading.assembling.meaning import BASES, stated_basis
from valuation.reading.files.cells import Line, Sheet
from valuation.reading.files.delimited import text_sheet
from valuation.reading.files.opening import TextSource, open_file
from valuation.reading.lists.choosing import chosen, chosen_source
from valuation.reading.lists.doubts import doubts_on_heading, doubts_on_payments
from valuation.reading.lists.listing import Listing, figures, find_listing, small_number_mark
from valuation.reading.lists.periods import heads_periods, in_order, one_series
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.counts import count_label, counts, names_origins, unit_named, usual_gap
from valuation.reading.values.numbers import is_number, spelling
from valuation.reading.values.period_spellings import period_label
from valuation.reserving.sources import TypedPayments, Unpaid
from valuation.reserving.triangle import Basis

_UNITS = {"percent": "Percentages: 25 is a quarter", "decimal": "Shares of 1: 0.25 is a quarter"}
_ONE_OR_SEVERAL = re.compile(r"\d{1,3}(?:(?:,\d{3}){2,}|(?: [1-9]\d\d)+)")


def read_pattern(
    content: bytes | str, kind: PatternKind, grain: Grain, options: ReadingOptions, remarks: Remarks
) -> Pattern:
    """Shares or percentages, cumulative or not: whichever reading reaches 100%."""
    sheet = _list_sheet(content, options, remarks)
    listing = one_series(find_listing(sheet, remarks), options, remarks)
    cells, first_age = in_order(listing, grain, options, remarks)
    numbers = figures(cells, sheet, small_number_mark(cells, options), remarks, percentages=True)
    whole = _whole(cells, numbers, options, remarks)
    shares = [number / whole for number in numbers]
    basis = options.basis or stated_basis(listing.headings) or _pattern_basis(shares)
    remarks.infer(f"The pattern was read as {basis}.", "basis", basis, BASES)
    remarks.warnings += doubts_on_heading(listing)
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
    listing = one_series(find_listing(sheet, remarks), options, remarks)
    amounts = figures(in_order(listing, grain, options, remarks)[0], sheet, options, remarks)
    stated = options.basis or stated_basis(listing.headings)
    basis = stated or "incremental"
    remarks.infer(f"The amounts were read as {basis}.", "basis", basis, BASES)
    remarks.warnings += doubts_on_heading(listing)
    if basis == "incremental":
        remarks.warnings += doubts_on_payments(amounts, listing, stated=bool(stated))
    return TypedPayments.checked(amounts=_increments(amounts) if basis == "cumulative" else amounts, grain=grain)


def _run_together(content: bytes | str, options: ReadingOptions) -> Sheet | None:
    """100,200,300 or 100 200 300 as a row, if the user has said that it is several payments."""
    text = content.strip() if isinstance(content, str) else content[:10_000].decode("latin-1").strip()
    if _ONE_OR_SEVERAL.fullmatch(text) and not options.decimal:
        raise Ambiguity(
            f"Is “{text[:40]}” one payment or several?",
            "decimal",
            {"point": "One payment", "comma": "Several payments"},
            "Put a comma and a space between several, or write one with its digits alone.",
        )
    in_a_row = _ONE_OR_SEVERAL.fullmatch(text) or re.fullmatch(r"\d+(,\d+){2,}", text)
    if in_a_row and options.decimal == "comma":
        return Sheet.of([re.split("[ ,]", text)])
    if in_a_row and isinstance(content, str) and not options.decimal and re.search(r"\b\d,\d{3}\b", text):
        raise InputError(f"Some commas in “{text[:40]}” may mark thousands. Put a space after each that does not.")
    return None


def read_unpaid(content: bytes | str, options: ReadingOptions, remarks: Remarks) -> tuple[Unpaid, ...]:
    """Rows of an age in months and an amount, perhaps after an origin; or one amount alone, which has no age."""
    source = chosen_source(open_file(content, remarks), options, remarks)
    one_line = isinstance(source, TextSource) and source.text.strip()
    sheet = text_sheet(one_line, lone_column=True) if one_line and "\n" not in one_line else source.sheet()
    listing = _ages_and_amounts(find_listing(sheet, remarks, pairs=True), options, remarks)
    *labels, cells = listing.fields
    if len(labels) > 2 or (not labels and len(cells) > 1):
        raise InputError("Give two figures on each line: the origin's age in months, then its unpaid amount.")
    ages = _ages(labels[-1], listing.field_headings[-2], remarks) if labels else [None]
    amounts = figures(cells, sheet, options, remarks)
    return tuple(Unpaid.checked(amount=amount, age=age) for amount, age in zip(amounts, ages, strict=True))


def _ages_and_amounts(listing: Listing, options: ReadingOptions, remarks: Remarks) -> Listing:
    """Headings, where they name the ages, tell the fields apart in any order."""
    headings = listing.field_headings
    timed = [at for at, heading in enumerate(headings) if heads_periods(heading) and not names_origins(heading)]
    aged = [at for at in timed if not any(map(period_label, listing.fields[at]))]
    if len(aged) != 1 or len(headings) < 2:
        return listing
    others = [at for at, field in enumerate(listing.fields) if at not in timed and any(map(is_number, field))]
    others = [at for at in others if not names_origins(headings[at]) or not all(map(period_label, listing.fields[at]))]
    unpaid = [at for at in others if vocabulary.RESERVES.found_in(headings[at])]
    names = listing.named(others)
    if not names:
        return listing
    usual = headings[unpaid[0]] if len(unpaid) == 1 else None
    given = options.value_column if len(names) > 1 else None
    return listing.narrowed_to(aged[0], names[chosen(list(names), given, "value_column", "series", remarks, usual)])


def _ages(labels: Line, heading: str, remarks: Remarks) -> Sequence[int | None]:
    for cell in labels:
        if count_label(cell) is None or period_label(cell):
            raise InputError(f"Cell {cell.address} holds {cell.quoted}, which is not an age in whole months.")
    numbers, units = counts(labels), [unit_named(cell.text) or unit_named(heading) for cell in labels]
    if not any(units) and usual_gap(numbers) == 1:
        remarks.warnings.append("The ages rise by 1 and were read as months. If they are years, write 1Y, 2Y…")
    if min(numbers) == 0 and len(numbers) > 1:
        remarks.warnings.append(
            "The first age is 0. If it stands for an origin's first period, give the age at its end."
        )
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
