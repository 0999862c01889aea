"""EIOPA's monthly term structures: a column for each country, under its code and its parameters."""

import re
from contextlib import suppress
from datetime import date

from valuation.errors import Ambiguity, InputError
from valuation.periods import in_words
from valuation.reading.curves import words
from valuation.reading.curves.doubts import SHOCKED
from valuation.reading.curves.rates import NamedCurve, face_values, read_terms, spot_curve
from valuation.reading.files.cells import Cell, Line, Sheet, filled
from valuation.reading.lists.choosing import HEAD_ROWS, chosen
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import is_number
from valuation.reading.vocabulary import plain

USUAL_SHEET = "RFR_spot_no_VA"

_CODE = re.compile(r"([A-Z]{2,3})_(\d\d?)_(\d\d?)_(\d{4})_.*")
_EURO = "EUR AT BE CY DE EE ES FI FR GR IE IT LT LU LV MT NL PT SI SK".split()  # noqa: SIM905
_JOINED_THE_EURO = {"HR": 2023, "BG": 2026}
# A currency's code begins with its country's, except for these three.
_CURRENCIES = {"UK": "GBP", "LI": "CHF", "LIC": "CHF"} | {
    code[:2]: code
    for code in re.findall(
        r"\w+",
        "AUD BGN BRL CAD CHF CLP CNY COP CZK DKK GBP HKD HRK HUF INR ISK JPY KRW MXN MYR NOK NZD PLN RON RUB SEK SGD "
        "THB TRY TWD USD ZAR",
    )
}


def parameter_labels(sheet: Sheet) -> dict[str, Cell]:
    """The cells that name the parameters, from the top down; none if the sheet is not laid out as EIOPA's."""
    labels = {plain(cell.text): cell for row in sheet.rows[:HEAD_ROWS] for cell in filled(row)[:1]}
    found: dict[str, Cell] = {
        name: labels[name]
        for name in ("coupon freq", "llp", "convergence", "ufr", "alpha", "cra", "va")
        if name in labels
    }
    return found if {"coupon freq", "llp", "ufr", "alpha"} <= set(found) else {}


def read_eiopa(sheet: Sheet, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    labels = parameter_labels(sheet)
    if plain(sheet.name) == "va":
        raise InputError(f"The sheet “VA” holds adjustments, not a curve. Choose another, such as {USUAL_SHEET}.")
    side = labels["llp"].column
    above = [row for row in sheet.rows[: labels["coupon freq"].row] if filled(row[side + 1 :])][-2:]
    if not above:
        raise InputError(
            "The sheet's curves have no names, so its formulas have not been calculated. "
            "Open the workbook in a spreadsheet, let it calculate, and save it."
        )
    columns = {cell.text: cell.column for cell in filled(above[0][side + 1 :])}
    name = chosen(list(columns), options.curve_name, "curve_name", "curve", remarks)
    at = columns[name]
    rows = [row for row in sheet.rows[max(cell.row for cell in labels.values()) + 1 :] if not row[at].blank]
    if not rows:
        raise InputError(f"The curve “{name}” has no rates.")
    terms = read_terms([row[side] for row in rows], "years", options, remarks)
    decimals = options.changed(rate_unit="decimal")
    curve = spot_curve(terms, [row[at] for row in rows], sheet, [], decimals, Remarks())
    adjustment = [sheet.rows[labels["va"].row][at]] if "va" in labels else []
    adjusted = _is_adjusted(adjustment, sheet, options, remarks)
    if shocked := words.SHOCKED.found_in(sheet.name):
        remarks.warnings.append(SHOCKED)
    as_at, currency = _described(above[-1][at].text, options)
    source = ", ".join(filter(None, ("EIOPA", sheet.name, name)))
    curve = curve.changed(as_at=as_at, currency=currency, source=source, volatility_adjusted=adjusted)
    return NamedCurve(curve, f"EIOPA {name}{' with VA' * adjusted}{', shocked' * shocked}")


def _is_adjusted(cells: Line, sheet: Sheet, options: ReadingOptions, remarks: Remarks) -> bool:
    """The VA row decides, since some currencies have none even on the sheet with it."""
    if not cells:
        return words.WITH_VA.found_in(sheet.name)
    points = face_values(cells, sheet, options, remarks)[0] if is_number(cells[0]) else 0
    if points:
        remarks.notes.append(f"The rates hold a volatility adjustment of {points:g} basis points.")
    return bool(points)


def _described(code: str, options: ReadingOptions) -> tuple[date | None, str]:
    """The date and the currency in a code such as EUR_31_12_2025_SWP."""
    match, as_at = _CODE.fullmatch(code), None
    if not match:
        return options.curve_date, ""
    country, year = match[1], int(match[4])
    with suppress(ValueError):
        as_at = date(year, int(match[3]), int(match[2]))
    if as_at and options.curve_date not in (None, as_at):
        question = f"The file holds only the curves of {in_words(as_at)}. Should that date be read?"
        raise Ambiguity(question, "curve_date", {str(as_at): in_words(as_at)}, "Another date needs another file.")
    in_euro = country in _EURO or year >= _JOINED_THE_EURO.get(country, 10_000)
    return as_at, "EUR" if in_euro else _CURRENCIES.get(country, country if len(country) == 3 else "")
