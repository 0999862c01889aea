"""What the rows of a dated table mean: the Bank of England's, the US Treasury's, or anyone's spot rates."""

import re

from valuation.discounting.curves import Curve
from valuation.discounting.par_yields import bootstrapped
from valuation.errors import Ambiguity, InputError
from valuation.reading.curves import words
from valuation.reading.curves.doubts import REAL
from valuation.reading.curves.history import History, day_of
from valuation.reading.curves.rates import NamedCurve, face_values, from_continuous, read_terms, spot_curve
from valuation.reading.files.cells import filled
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.vocabulary import plain

ISSUERS = {
    "other": "Spot rates, to be taken as they stand",
    "us_treasury": "The US Treasury's par yields, to be bootstrapped",
    "bank_of_england": "The Bank of England's spot rates, compounded continuously",
}

_NOMINAL_TERMS = {"3 mo", "6 mo", "1 yr", "2 yr", "3 yr", "5 yr", "7 yr", "10 yr"}
_OCCASIONAL_TERMS = {"1 mo", "1.5 month", "1.5 mo", "2 mo", "4 mo", "20 yr", "30 yr"}
_REAL_TERMS = {"5 yr", "7 yr", "10 yr", "20 yr", "30 yr"}
_MONTH_FIRST = re.compile(r"(?:0?[1-9]|1[0-2])/(\d\d?)/\d{2,4}")


def read_history(history: History, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    if options.curve_name:
        remarks.warnings.append(f"The name “{options.curve_name[:60]}” was not used: the sheet has one curve a date.")
    readers = {"other": _spot_rates, "us_treasury": _treasury, "bank_of_england": _bank_of_england}
    return readers[options.curve_issuer or _issuer(history)](history, options, remarks)


def _issuer(history: History) -> str:
    """An issuer's conventions change every rate, so a table that only resembles its file is a question."""
    if has_bank_layout(history):
        if any(map(words.BANK_OF_ENGLAND.found_in, history.titles)):
            return "bank_of_england"
        raise _whose_rates("bank_of_england", "the Bank of England's")
    wording = " | ".join(history.titles)
    headings = {plain(cell.text) for cell in filled(history.sheet.rows[history.terms[0].row])}
    if not {"5 yr", "7 yr", "10 yr"} <= headings or words.SPOT.found_in(wording) or words.FORWARD.found_in(wording):
        return "other"
    if words.currency_named("", history.titles) not in ("", "USD"):
        return "other"
    if words.US_TREASURY.found_in(wording):
        return "us_treasury"
    # The sheet's name is always among the titles, and the Treasury's file has no other.
    untitled = len(history.titles) == 1
    terms = headings - {"date"}
    as_issued = terms - _OCCASIONAL_TERMS == _NOMINAL_TERMS or terms == _REAL_TERMS
    dates = [_MONTH_FIRST.fullmatch(row[history.side].text) for row in history.rows]
    # Hardly anyone else quotes four months, which tells the file even after a spreadsheet has rewritten its dates.
    if untitled and as_issued and ("4 mo" in terms or any(day and int(day[1]) > 12 for day in dates)):
        return "us_treasury"
    if as_issued or (untitled and all(dates)):
        raise _whose_rates("us_treasury", "the US Treasury's")
    return "other"


def _whose_rates(issuer: str, whose: str) -> Ambiguity:
    question = f"The table is laid out like {whose}, but no title says whose it is. What are its rates?"
    choices = {each: ISSUERS[each] for each in ("other", issuer)}
    return Ambiguity(question, "curve_issuer", choices, f"They may be {whose}, or anyone's spot rates.")


def has_bank_layout(history: History) -> bool:
    return plain(history.label) in ("years:", "months:")


def _spot_rates(history: History, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    day, labels, cells = day_of(history, options, remarks)
    terms = read_terms(labels, history.label, options, remarks)
    remarks.infer("The figures were read as spot rates.", "curve_issuer", "other", ISSUERS, sure=True)
    curve = spot_curve(terms, cells, history.sheet, history.titles, options, remarks)
    if not (options.curve_issuer or words.SPOT.found_in(" ".join(history.titles))):
        remarks.warnings.append("No title says that these are spot rates, and not par yields. They were taken as spot.")
    return NamedCurve(curve.changed(as_at=day, currency=words.currency_named("", history.titles)))


def _bank_of_england(history: History, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    wording = " | ".join(history.titles)
    if words.FORWARD.found_in(wording) or not (options.curve_issuer or words.SPOT.found_in(wording)):
        raise InputError("The sheet's title does not describe spot rates. Choose the Bank of England's spot curve.")
    if words.INFLATION.found_in(wording):
        raise InputError("This curve is of implied inflation, not interest. Use the nominal or the OIS file.")
    if words.REAL.found_in(wording):
        remarks.warnings.append(REAL)
    day, labels, cells = day_of(history, options, remarks)
    remarks.infer("The rates were read as the Bank of England's.", "curve_issuer", "bank_of_england", ISSUERS)
    rates = from_continuous([rate / 100 for rate in face_values(cells, history.sheet, options, remarks)], remarks)
    terms, title = read_terms(labels, history.label, options, remarks), history.titles[0][:80]
    source = ", ".join(filter(None, ("Bank of England", title)))
    curve = Curve.checked(terms=terms, rates=rates, as_at=day, currency="GBP", source=source)
    return NamedCurve(curve, f"Bank of England {title}".strip())


def _treasury(history: History, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    day, labels, cells = day_of(history, options.changed(date_order=options.date_order or "month_first"), remarks)
    yields = [rate / 100 for rate in face_values(cells, history.sheet, options, remarks)]
    quoted = dict(sorted(zip(read_terms(labels, "", options, remarks), yields, strict=True)))
    if len(quoted) < len(yields):
        raise InputError("A term is quoted twice on that date. Keep one column for each term.")
    read_as = "The rates were read as the US Treasury's semi-annual par yields, and bootstrapped at each half-year."
    remarks.infer(read_as, "curve_issuer", "us_treasury", ISSUERS)
    real = min(read_terms(history.terms, "", options, Remarks())) >= 5
    if real:
        remarks.warnings.append(f"The terms start at 5 years, as in the Treasury's file of real yields. {REAL}")
    kind = "real par yields" if real else "par yields"
    curve = bootstrapped(list(quoted), list(quoted.values()))
    described = curve.changed(as_at=day, currency="USD", source=f"US Treasury, daily {kind}")
    return NamedCurve(described, "US Treasury real" if real else "US Treasury")
