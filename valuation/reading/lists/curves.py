"""A yield curve from two columns, or two rows, of term and annual spot rate."""

from dataclasses import dataclass

from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell, Line, Sheet
from valuation.reading.files.decoding import decoded
from valuation.reading.files.delimited import text_sheet
from valuation.reading.grids.counts import unit_named
from valuation.reading.lists.listing import figures, find_listing
from valuation.reading.options import NO_OPTIONS, ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import spelling

# Bare rates above this are likelier to be percentages than decimals.
_HIGHEST_DECIMAL = 0.25


@dataclass(frozen=True)
class CurveReading:
    curve: Curve
    notes: tuple[str, ...]


def read_curve(content: bytes | str, options: ReadingOptions = NO_OPTIONS) -> CurveReading:
    remarks = Remarks()
    sheet = text_sheet(decoded(content, remarks))
    listing = find_listing(sheet, remarks, pairs=True)
    if len(listing.fields) != 2:
        raise InputError(f"A curve needs two columns, the term in years and the spot rate, not {len(listing.fields)}.")
    fields, names = listing.fields, listing.field_headings or ["", ""]
    if (
        vocabulary.TERM.found_in(names[1])
        and not vocabulary.TERM.found_in(names[0])
        and vocabulary.RATE.found_in(names[0])
    ):
        fields, names = fields[::-1], names[::-1]
    if vocabulary.NOT_SPOT.found_in(names[1]):
        raise InputError(f"The heading “{names[1][:60]}” does not describe annually compounded spot rates.")
    terms = [_term(cell, unit_named(names[0]) or 12) for cell in fields[0]]
    points = sorted(zip(terms, _rates(fields[1], listing.headings, sheet, options, remarks), strict=True))
    if len(points) > 1 and points[0][0] == 0:
        remarks.notes.append("The rate at term 0 was left out: it discounts nothing.")
        del points[0]
    curve = Curve.checked(terms=tuple(term for term, _ in points), rates=tuple(rate for _, rate in points))
    return CurveReading(curve, tuple(remarks.notes))


def _term(cell: Cell, months: int) -> float:
    """In years. No term runs to thousands, so either mark is a decimal one."""
    unit = unit_named(cell.text)
    digits = "".join(sign for sign in cell.text if not sign.isalpha()).strip() if unit else cell.text
    number = spelling(digits)
    if number is None or number.percent or digits.startswith(("-", "−", "(")):
        raise InputError(f"Cell {cell.address} holds {cell.quoted}, which is not a term such as 5, 0.5 or 6M.")
    return number.size * (unit or months) / 12


def _rates(cells: Line, headings: list[str], sheet: Sheet, options: ReadingOptions, remarks: Remarks) -> list[float]:
    mark = options.decimal or ("comma" if any("," in cell.text for cell in cells) else "point")
    numbers = figures(cells, sheet, options.changed(decimal=mark), remarks, percentages=True)
    signed = ["%" in cell.text for cell in cells]
    bare = [cell for cell, sign, number in zip(cells, signed, numbers, strict=True) if number and not sign]
    if any(signed) and bare:
        raise InputError(
            f"Cell {bare[0].address} holds {bare[0].quoted}, with no percent sign, though other rates have one."
        )
    whole = 100 if any(signed) else _whole(numbers, " ".join(headings), options, remarks)
    return [round(number / whole, 14) for number in numbers]


def _whole(numbers: list[float], heading: str, options: ReadingOptions, remarks: Remarks) -> int:
    """What stands for 100% among rates that carry no percent sign."""
    if options.rate_unit:
        return 100 if options.rate_unit == "percent" else 1
    if vocabulary.BASIS_POINTS.found_in(heading):
        remarks.notes.append("The rates are in basis points, as a heading says.")
        return 10_000
    if vocabulary.PERCENT.found_in(heading):
        remarks.notes.append("The rates are percentages, as a heading says.")
        return 100
    largest = max(numbers, key=abs)
    whole, unit = (100, "percentages") if abs(largest) > _HIGHEST_DECIMAL else (1, "decimals")
    remarks.notes.append(
        f"The rates have no percent sign, and were assumed to be {unit}: {largest:g} is {largest / whole:.3%}."
    )
    return whole
