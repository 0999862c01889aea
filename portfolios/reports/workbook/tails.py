"""The factors past a triangle's last age: manual, or from a curve that is fitted by least squares."""

from portfolios.reports.workbook.following import Selected
from portfolios.reports.workbook.functions import EXP, IF, LN, MIN, NA, SUM, SUMPRODUCT
from portfolios.reports.workbook.sheets import Cell, Sheet
from portfolios.reports.workbook.tables import grid
from portfolios.reports.workbook.terms import Term, term_of
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.selections import FittedTail
from valuation.reserving.tails import CURVE_NAMES, NEGLIGIBLE


def tail_factors(sheet: Sheet, ladder: ChainLadder, factors: list[Cell], selected: Selected) -> list[Cell]:
    tail = ladder.development.tail
    if tail is None or not len(ladder.tail):
        return []
    if not isinstance(tail, FittedTail):
        sheet.section("Tail", "It is paid one period after the last age.")
        key = (ladder.triangle.measure, "tail")
        selected[key] = sheet.figure("Manual tail factor", selected.entry(key, tail.factor), "factor", tail.reason)
        return [selected[key]]
    intercept, slope = _fit(sheet, ladder, tail, factors, selected)
    ages = ladder.ages[len(factors) : -1].tolist()
    table = grid(sheet, "Starting age in months", ("x", "Fitted factor"), ages)
    abscissas = table.across(0, (_abscissa(tail, age, ladder.period) for age in ages), "factor")
    return table.across(1, (1 + EXP(intercept + slope * x) for x in abscissas), "factor")


def _fit(
    sheet: Sheet, ladder: ChainLadder, tail: FittedTail, factors: list[Cell], selected: Selected
) -> tuple[Cell, Cell]:
    ages, period = ladder.triangle.ages, ladder.period
    x_is = "the starting age in periods" if tail.curve == "exponential" else "the log of the starting age in periods"
    sheet.section(
        f"Tail: {CURVE_NAMES[tail.curve]} curve",
        f"ln(f − 1) = a + b × x, where x is {x_is}. "
        "Factors of 1 or less are excluded from the fit, and so is one whose f − 1 is under a hundredth of each "
        "neighbour's.",
    )
    table = grid(
        sheet, "Step in months", ("Chosen for the fit", "Fitted to", "x", "ln(f − 1)"), ladder.links.step_names()
    )
    within = {
        (ladder.triangle.measure, "fitted", age): int(
            (tail.first_age or 0) <= age <= (tail.last_age or age) and ages[step + 1] - age == period
        )
        for step, age in enumerate(ages[:-1])
    }
    chosen = table.across(0, map(selected.entry, within, within.values()), "count")
    selected.update(zip(within, chosen, strict=True))
    used = table.across(1, (_if_above_one(factors, step, flag) for step, flag in enumerate(chosen)), "count").all
    xs = table.across(2, (_abscissa(tail, age, period) for age in ages[:-1]), "factor").all
    ys = table.across(3, (IF(f > 1, LN(f - 1), 0) for f in factors), "factor").all
    mean_x = sheet.figure("Mean of x", SUMPRODUCT(used, xs) / SUM(used), "factor")
    mean_y = sheet.figure("Mean of ln(f − 1)", SUMPRODUCT(used, ys) / SUM(used), "factor")
    fitted = SUMPRODUCT(used, xs - mean_x, ys - mean_y) / SUMPRODUCT(used, xs - mean_x, xs - mean_x)
    slope = sheet.figure("Slope, b", fitted, "factor")
    intercept = IF(slope < 0, mean_y - slope * mean_x, NA)
    return sheet.figure("Intercept, a", intercept, "factor", "There is none unless the factors fall."), slope


def _if_above_one(factors: list[Cell], step: int, chosen: Cell) -> Term:
    factor, neighbours = factors[step], [factors[at] for at in (step - 1, step + 1) if 0 <= at < len(factors)]
    return IF(factor > 1, IF(factor - 1 < NEGLIGIBLE * (MIN(*neighbours) - 1), 0, chosen), 0)


def _abscissa(tail: FittedTail, age: int, period: int) -> Term:
    periods = term_of(age) / period
    return periods if tail.curve == "exponential" else LN(periods)
