"""The formulas of the percentile margins, where the discounted reserve is lognormal."""

import math

from portfolios.reports.workbook.functions import EXP, IF, LN, MAX, NA, NORMSDIST, NORMSINV, SQRT, SUMPRODUCT
from portfolios.reports.workbook.margins import Parameters, Position
from portfolios.reports.workbook.sheets import Book, Cell, Sheet
from portfolios.reports.workbook.tables import Table
from portfolios.reports.workbook.terms import Term

_SCORES = "Normal scores"
_STEP, _LOWEST, _HIGHEST, _FAR = 0.25, -9, 80, 35


def _moments(sheet: Sheet, position: Position) -> tuple[Cell, Cell]:
    assert position.variation, "A percentile margin is only written for a lognormal reserve."
    reserve = position.discounted.best_estimate
    return sheet.figure("Mean, DBE", IF(reserve > 0, reserve, NA)), position.variation


def _sigma(sheet: Sheet, variation: Cell) -> Cell:
    return sheet.figure("Lognormal σ", SQRT(LN(1 + variation**2)), "factor")


def _excess(sheet: Sheet, mean: Cell, variation: Cell, level: Cell) -> Term:
    sigma = _sigma(sheet, variation)
    return sheet.figure("Amount at the percentile", mean * EXP(sigma * (NORMSINV(level) - sigma / 2))) - mean


def percentile(sheet: Sheet, position: Position, given: Parameters) -> Term:
    return _excess(sheet, *_moments(sheet, position), given["level"])


def apra(sheet: Sheet, position: Position, given: Parameters) -> Term:
    mean, variation = _moments(sheet, position)
    return MAX(_excess(sheet, mean, variation, given["level"]), given["least"] * variation * mean)


def tail_expectation(sheet: Sheet, position: Position, given: Parameters) -> Term:
    mean, variation = _moments(sheet, position)
    beyond = mean * NORMSDIST(_sigma(sheet, variation) - NORMSINV(given["level"])) / (1 - given["level"])
    return sheet.figure("Mean beyond the percentile", beyond) - mean


def deviations(sheet: Sheet, position: Position, given: Parameters) -> Term:
    mean, variation = _moments(sheet, position)
    return given["multiple"] * sheet.figure("Standard deviation", mean * variation)


def proportional_hazard(sheet: Sheet, position: Position, given: Parameters) -> Term:
    mean, variation = _moments(sheet, position)
    sigma, (scores, survival) = _sigma(sheet, variation), _scores(sheet.book)
    amounts = sigma * (scores - sigma / 2)
    gaps = SUMPRODUCT(EXP(amounts + survival / given["index"]) - EXP(amounts + survival))
    about = f"∫ (S^(1/ρ) − S) dx ÷ DBE, by the trapezium rule over the sheet {_SCORES}."
    return mean * sheet.figure("Loading", sigma * _STEP * gaps, "rate", about)


def _scores(book: Book) -> tuple[Term, Term]:
    """z and ln S(z), on a sheet that all lines share."""
    if _SCORES not in book.shared:
        sheet = book.sheet(_SCORES, "The normal distribution, for the proportional hazard margin")
        sheet.section("Chance of exceeding each score", f"From {_FAR} on, by its asymptotic series.")
        table = Table(
            sheet, "Score, z", [_LOWEST + _STEP * n for n in range(int((_HIGHEST - _LOWEST) / _STEP))], "years"
        )
        sheet.page.freeze_panes(table.top, 1)
        book.shared[_SCORES] = table.labels.all, table.add("ln S(z)", map(_log_survival, table.labels), "factor").all
    return book.shared[_SCORES]


def _log_survival(z: Cell) -> Term:
    if z.value < _FAR:
        return LN(NORMSDIST(-z))
    return LN(1 + 3 / z**4 - 1 / z**2) - z**2 / 2 - LN(z * SQRT(math.tau))
