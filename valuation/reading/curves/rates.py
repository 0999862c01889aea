"""Cells as terms in years, and as annually compounded spot rates."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from valuation.discounting.curves import Curve
from valuation.errors import Ambiguity, InputError, finite_figures
from valuation.reading import vocabulary
from valuation.reading.curves import words
from valuation.reading.curves.doubts import doubts_on_rates
from valuation.reading.files.cells import Cell, Line, Sheet
from valuation.reading.lists.listing import figures, small_number_mark
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.counts import unit_named
from valuation.reading.values.numbers import gap

LONGEST_TERM = 200
# Bare rates above this are likelier to be percentages than decimals.
_HIGHEST_DECIMAL = 0.25
# Between this and that, they may be either: 0.2 was 0.2% in the euro's lean years, and is 20% in other currencies.
_HIGHEST_PLAIN_DECIMAL = 0.15
_LOWEST_DECIMAL = -0.03
_TERM = re.compile(r"([^\W\d_]*) ?(\d+(?:[.,]\d*)?(?:[eE][-+]?\d\d?)?|[.,]\d+)[ -]?([^\W\d_]*)\.?")
_TERM_UNITS = {"year": "Years", "month": "Months"}
# Too large for a decimal or a discount factor, and too small for basis points.
_PLAINLY_PERCENT = (1.5, 15)
_RATE_UNITS = {
    "percent": "Percentages: 4 is 4%",
    "decimal": "Decimals: 0.04 is 4%",
    "factor": "Discount factors: 0.96 is the value of 1",
}
_READ_AS = {"percent": "percentages", "decimal": "decimals", "factor": "discount factors"}


@dataclass(frozen=True)
class NamedCurve:
    """`name` is what the file calls the curve, if anything."""

    curve: Curve
    name: str = ""


def term_label(cell: Cell) -> tuple[float, float | None] | None:
    """The number in a term such as 0.5, 6M or “Year 3”, and its unit in years if it has one."""
    match = _TERM.fullmatch(" ".join(cell.text.removeprefix('="').strip("'\"").split()))
    if not match:
        return None
    word = match[1] + match[3]
    unit = _years_in(f"1 {word}") if word else None
    return None if word and not unit else (float(match[2].replace(",", ".")), unit)


def _years_in(text: str) -> float | None:
    if vocabulary.WEEKS.found_in(text):
        return 7 / 365
    if vocabulary.DAYS.found_in(text):
        return 1 / 365
    return (unit_named(text) or 0) / 12 or None


def read_terms(cells: Line, heading: str, options: ReadingOptions, remarks: Remarks) -> list[float]:
    labels = []
    for cell in cells:
        label = term_label(cell)
        if label is None or (label[0] >= 1900 and _years_in(heading) in (None, 1) and not label[1]):
            raise InputError(f"Cell {cell.address} holds {cell.quoted}, which is not a term such as 5, 0.5 or 6M.")
        labels.append(label)
    bare = [number for number, unit in labels if not unit]
    usual = _years_in(heading) or (_unstated_unit(bare, options, remarks) if bare else 1)
    terms = [round(number * (unit or usual), 12) for number, unit in labels]
    for cell, term in zip(cells, terms, strict=True):
        if term > LONGEST_TERM:
            raise InputError(f"Cell {cell.address} holds {cell.quoted}: a term can be at most {LONGEST_TERM} years.")
    return terms


def _unstated_unit(numbers: list[float], options: ReadingOptions, remarks: Remarks) -> float:
    long = [number for number in numbers if number >= 12]
    in_quarters = len(long) > 1 or ({3, 6, 12} <= set(numbers) and 5 not in numbers)
    like_months = max(numbers) > 150 or (in_quarters and all(number % 3 == 0 for number in long))
    if like_months and not options.term_unit:
        question = f"The terms run to {max(numbers):g}. Are they years or months?"
        raise Ambiguity(question, "term_unit", _TERM_UNITS, "No heading says.")
    unit = options.term_unit or "year"
    remarks.infer(
        f"The terms were read as {unit}s.", "term_unit", unit, _TERM_UNITS, sure=unit == "year" and _like_years(numbers)
    )
    return 1 if unit == "year" else 1 / 12


def _like_years(numbers: list[float]) -> bool:
    """Months are whole, are seldom quoted at 5, and run to a whole number of half-years. Years often end at 30."""
    telling = 5 in numbers or any(number % 1 for number in numbers)
    return len(numbers) > 2 and telling and (max(numbers) % 6 != 0 or max(numbers) == 30)


def face_values(cells: Line, sheet: Sheet, options: ReadingOptions, remarks: Remarks) -> list[float]:
    """4% is 4. A dash is refused, since among rates it more often means “not quoted” than zero."""
    for cell in cells:
        if gap(cell):
            raise InputError(f"Cell {cell.address} holds no rate. Give one, or leave its term out.")
    return figures(cells, sheet, small_number_mark(cells, options), remarks, percentages=True)


def spot_curve(
    terms: Sequence[float], cells: Line, sheet: Sheet, wording: Sequence[str], options: ReadingOptions, remarks: Remarks
) -> Curve:
    """`wording` is the rates' own heading, then any titles."""
    factors, text = _are_factors(wording), " | ".join(wording)
    numbers = face_values(cells, sheet, options, remarks)
    unit, whole = _unit(cells, numbers, text, options, remarks, factors=factors)
    points = sorted(zip(terms, (round(number / whole, 14) for number in numbers), strict=True))
    if len(points) > 1 and points[0][0] == 0:
        remarks.notes.append("The figure at term 0 was left out: it discounts nothing.")
        del points[0]
    terms, rates = [term for term, _ in points], [rate for _, rate in points]
    with finite_figures():
        rates = _from_factors(terms, rates) if unit == "factor" else _annual(rates, text, remarks)
    remarks.warnings += doubts_on_rates(terms, rates, wording)
    return Curve.checked(terms=terms, rates=rates, volatility_adjusted=words.WITH_VA.found_in(text))


def _are_factors(wording: Sequence[str]) -> bool:
    """The first heading that says what the figures are decides. Those that cannot be converted are refused."""
    for heading in wording:
        said = re.sub(r"(?i)ultimate forward", "", heading)
        if words.GROWTH.found_in(said):
            raise InputError(
                f"The heading “{heading[:60]}” describes growth of 1. Give spot rates or discount factors."
            )
        if words.FACTOR.found_in(said):
            return True
        if words.FORWARD.found_in(said) or (words.PAR.found_in(said) and not words.SPOT.found_in(said)):
            raise InputError(
                f"The heading “{heading[:60]}” describes forward, par or swap rates. "
                "Give spot rates or discount factors."
            )
        if words.SPOT.found_in(said):
            break
    return False


def _unit(
    cells: Line, numbers: list[float], text: str, options: ReadingOptions, remarks: Remarks, *, factors: bool
) -> tuple[str, int]:
    """What the figures are, and what stands for 1 among them."""
    signed = any("%" in cell.text for cell in cells)
    for cell, number in zip(cells, numbers, strict=True):
        if signed and number and "%" not in cell.text:
            raise InputError(f"Cell {cell.address} holds {cell.quoted}, with no percent sign, though others have one.")
    if signed and not factors:
        return "percent", 100
    if vocabulary.BASIS_POINTS.found_in(text) and not options.rate_unit and max(map(abs, numbers)) > 25:
        remarks.notes.append("The rates are in basis points, as a heading says.")
        return "basis_points", 10_000
    unit = options.rate_unit or ("factor" if factors else _unit_of_rates(cells, numbers, text))
    whole, largest = 100 if unit == "percent" or (unit == "factor" and numbers[0] > 2) else 1, max(numbers, key=abs)
    example = "" if unit == "factor" else f": {largest:g} is {largest / whole:.3%}"
    sure = unit == "percent" and _PLAINLY_PERCENT[0] < largest <= _PLAINLY_PERCENT[1]
    remarks.infer(f"The figures were read as {_READ_AS[unit]}{example}.", "rate_unit", unit, _RATE_UNITS, sure=sure)
    return unit, whole


def _unit_of_rates(cells: Line, numbers: list[float], text: str) -> str:
    small = max(map(abs, numbers)) <= _HIGHEST_DECIMAL
    stated = vocabulary.PERCENT.found_in(re.sub(r"\d ?%", "", text))
    # A workbook shows 4% and stores 0.04, under the same heading as one that stores 4.
    stored_as_decimals = stated and small and isinstance(cells[0].value, float)
    either = small and max(numbers) > _HIGHEST_PLAIN_DECIMAL and min(numbers) > _LOWEST_DECIMAL
    if (
        stored_as_decimals
        or ((either or _look_like_factors(numbers, text)) and not stated)
        or vocabulary.BASIS_POINTS.found_in(text)
    ):
        question = f"Cell {cells[0].address} holds {cells[0].quoted}. What kind of figure is it?"
        raise Ambiguity(question, "rate_unit", _RATE_UNITS, "The headings do not settle it.")
    return "percent" if stated or not small or min(numbers) <= _LOWEST_DECIMAL else "decimal"


def _look_like_factors(numbers: list[float], text: str) -> bool:
    """They fall from near 1 or 100, or under negative rates stay just above it."""
    first, last = (number / (100 if numbers[0] > 2 else 1) for number in (numbers[0], numbers[-1]))
    level = 0 < last < 1.05 and not vocabulary.RATE.found_in(text)
    return len(numbers) > 1 and 0.85 < first < 1.02 and (0 < last < first or level)


def _from_factors(terms: Sequence[float], factors: list[float]) -> list[float]:
    for term, factor in zip(terms, factors, strict=True):
        if not (0 < factor < 2 and term > 0):
            raise InputError(f"The discount factor at term {term:g} is {factor:g}: it must be above 0 and below 2.")
    return np.expm1(-np.log(factors) / terms).tolist()


def _annual(rates: list[float], text: str, remarks: Remarks) -> list[float]:
    if words.CONTINUOUS.found_in(text):
        return from_continuous(rates, remarks)
    for times, said in words.COMPOUNDED.items():
        if said.found_in(text):
            remarks.notes.append(f"The rates are compounded {times} times a year, and were converted to annual rates.")
            return [(1 + rate / times) ** times - 1 for rate in rates]
    return rates


def from_continuous(rates: list[float], remarks: Remarks) -> list[float]:
    remarks.notes.append("The rates are continuously compounded, and were converted to annual rates.")
    with finite_figures():
        return np.expm1(rates).tolist()
