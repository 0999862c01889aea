"""The risk-free curve, and its spot rate at any time."""

from collections.abc import Callable
from dataclasses import dataclass

from portfolios.reports.workbook.functions import EXP, LN, LOOKUP, ZERO
from portfolios.reports.workbook.sheets import Book, Cell, Content, Input, Sheet, Stored
from portfolios.reports.workbook.tables import Table
from portfolios.reports.workbook.terms import Term
from valuation.discounting.curves import Curve
from valuation.formatting import percent


@dataclass(frozen=True)
class Rates:
    """`spot` is before the `premium`, at a time above zero."""

    spot: Callable[[Cell], Content]
    premium: Term | None


def rates_of(sheet: Sheet, curve: Curve, whose: str = "") -> Rates:
    """`whose` names the currency or reporting basis of any curve but the first."""
    sheet.section(f"Interest: {whose}" if whose else "Interest", curve.source)
    spot: Callable[[Cell], Content]
    if fit := curve.smith_wilson:
        sheet.note(
            f"The curve is Smith-Wilson's, with an ultimate forward rate of {percent(fit.ultimate_forward_rate, 2)} "
            f"and alpha {fit.alpha:g}. Its spot rates are stored values, beside each payment and year."
        )
        spot = _tabulated(curve.shifted(-curve.premium))
    elif curve.is_flat:
        spot = _flat(sheet.figure("Risk-free rate", Input(curve.rates[0]), "rate", "At every term."))
    else:
        own = _curve_sheet(sheet.book, whose)
        sheet.note(f"The spot rates are on the sheet {own.name}.")
        spot = _interpolated(own, curve)
    premium = sheet.figure("Illiquidity premium", Input(curve.premium), "rate") if curve.premium else None
    return Rates(spot, premium)


def _tabulated(curve: Curve) -> Callable[[Cell], Content]:
    return lambda time: Stored(float(curve.spot([time.value])[0]))


def _flat(rate: Cell) -> Callable[[Cell], Content]:
    return lambda time: rate


def _curve_sheet(book: Book, whose: str) -> Sheet:
    earlier = sum(sheet.name.startswith("Curve") for sheet in book.sheets)
    title = f"The risk-free curve: {whose}" if whose else "The risk-free curve"
    return book.sheet(f"Curve {earlier + 1}" if earlier else "Curve", title)


def _interpolated(sheet: Sheet, curve: Curve) -> Callable[[Cell], Content]:
    sheet.section(
        "Spot rates",
        "From each term to the next, −ln d(t) = a + b × t, so the spot rate is exp(a ÷ t + b) − 1. "
        "Past the last term the last forward rate continues.",
    )
    table = Table(sheet, "Term in years", (0.0, *curve.terms), "years")
    sheet.page.freeze_panes(table.top, 1)
    terms, rates = table.labels, table.add("Spot rate", [None, *map(Input, curve.rates)], "rate")
    forces = table.add("−ln d", [ZERO, *(t * LN(1 + s) for t, s in zip(terms[1:], rates[1:], strict=True))], "factor")
    starts = [*range(len(curve.terms)), len(curve.terms) - 1]
    slopes = table.add("b", ((forces[i + 1] - forces[i]) / (terms[i + 1] - terms[i]) for i in starts), "factor")
    levels = table.add("a", (force - b * t for force, b, t in zip(forces, slopes, terms, strict=True)), "factor")
    return lambda time: EXP(LOOKUP(time, terms.all, levels.all) / time + LOOKUP(time, terms.all, slopes.all)) - 1
