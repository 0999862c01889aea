"""What the rows of a dated table mean: the Bank of England's, the US Treasury's, or anyone's spot rates."""

import re

from valuation.discounting.curves import Curve
from valuation.discounting.par_yields import bootstrapped
from valuation.errors import InputError
from valuation.reading.curves import words
from valuation.reading.curves.doubts import REAL
from valuation.reading.curves.history import History, day_of
from valuation.reading.curves.rates import NamedCurve, face_values, from_continuous, read_terms, spot_curve
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.vocabulary import plain


def read_history(history: History, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    if options.curve_name:
        remarks.warnings.append(f"The name “{options.curve_name[:60]}” was not used: the sheet has one curve a date.")
    if is_bank_of_england(history):
        return _bank_of_england(history, options, remarks)
    if _is_treasury(history):
        return _treasury(history, options, remarks)
    day, labels, cells = day_of(history, options, remarks)
    terms = read_terms(labels, history.label, options, remarks)
    curve = spot_curve(terms, cells, history.sheet, history.titles, options, remarks)
    if not words.SPOT.found_in(" ".join(history.titles)):
        remarks.warnings.append("No title says that these are spot rates, and not par yields. They were taken as spot.")
    return NamedCurve(curve.changed(as_at=day))


def is_bank_of_england(history: History) -> bool:
    return plain(history.label) in ("years:", "months:")


def _bank_of_england(history: History, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    wording = " | ".join(history.titles)
    if words.FORWARD.found_in(wording) or not words.SPOT.found_in(wording):
        raise InputError("The sheet's title does not describe spot rates. Choose the Bank of England's spot curve.")
    if words.INFLATION.found_in(wording):
        raise InputError("This curve is of implied inflation, not interest. Use the nominal or the OIS file.")
    if words.REAL.found_in(wording):
        remarks.warnings.append(REAL)
    day, labels, cells = day_of(history, options, remarks)
    rates = from_continuous([rate / 100 for rate in face_values(cells, history.sheet, options, remarks)], remarks)
    terms, title = read_terms(labels, history.label, options, remarks), history.titles[0][:80]
    curve = Curve.checked(terms=terms, rates=rates, as_at=day, currency="GBP", source=f"Bank of England, {title}")
    return NamedCurve(curve, f"Bank of England {title}")


def _is_treasury(history: History) -> bool:
    """Its terms have always been headed “5 Yr”, “7 Yr” and “10 Yr”, with none between."""
    years = {int(match[1]) for cell in history.terms if (match := re.fullmatch(r"(\d+) ?yr", plain(cell.text)))}
    return years & set(range(4, 11)) == {5, 7, 10} and not words.SPOT.found_in(" ".join(history.titles))


def _treasury(history: History, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    day, labels, cells = day_of(history, options.changed(date_order=options.date_order or "month_first"), remarks)
    yields = [rate / 100 for rate in face_values(cells, history.sheet, options, remarks)]
    quoted = dict(sorted(zip(read_terms(labels, "", options, remarks), yields, strict=True)))
    if len(quoted) < len(yields):
        raise InputError("A term is quoted twice on that date. Keep one column for each term.")
    remarks.notes.append("The rates are semi-annual par yields, and were bootstrapped to spot rates at each half-year.")
    real = min(read_terms(history.terms, "", options, Remarks())) >= 5
    if real:
        remarks.warnings.append(f"The terms start at 5 years, as in the Treasury's file of real yields. {REAL}")
    kind = "real par yields" if real else "par yields"
    curve = bootstrapped(list(quoted), list(quoted.values()))
    described = curve.changed(as_at=day, currency="USD", source=f"US Treasury, daily {kind}")
    return NamedCurve(described, "US Treasury real" if real else "US Treasury")
