"""The formulas of the cost-of-capital and the assumption margins."""

from dataclasses import dataclass

from portfolios.reports.workbook.capital import Held
from portfolios.reports.workbook.discounting import Discounted
from portfolios.reports.workbook.functions import ABS, AND, IF, MAX, NA, ONE, ZERO, given_or
from portfolios.reports.workbook.sheets import Cell, Sheet
from portfolios.reports.workbook.tables import Cells, Table
from portfolios.reports.workbook.terms import Term

Parameters = dict[str, Cell]


@dataclass(frozen=True)
class Position:
    """What a margin's formulas may use. `basic` is the capital on the curve without its premium.

    `variation` is that of a lognormal reserve. The run's warnings say why any of these is missing.
    """

    discounted: Discounted
    spread: Cell
    held: Held | None
    basic: Held | None
    variation: Cell | None
    fixed_factor: Cell | None


def _capital(held: Held | None) -> Held:
    assert held, "A margin on capital is only written for a line that has some."
    return held


def _at_target_return(sheet: Sheet, position: Position, given: Parameters) -> tuple[Cell, Cell, Cell]:
    """DBE, k and DBEˣ."""
    found, (spread, ratio) = position.discounted, _spread_and_ratio(sheet, position, given)
    reserve = sheet.figure("Discounted best estimate, DBE", found.best_estimate)
    return (
        reserve,
        ratio,
        sheet.figure("At the target return, DBEˣ", found.value_at(spread), note="Σ P ÷ (1 + s + e)^τ"),
    )


def _spread_and_ratio(sheet: Sheet, position: Position, given: Parameters) -> tuple[Cell, Cell]:
    spread = sheet.figure("Cost of capital over risk-free, e", given_or(given["spread"], position.spread), "rate")
    return spread, sheet.figure("Capital ratio, k", _capital(position.held).ratio(), "percent", "K(0) ÷ DBE")


def straw_man(sheet: Sheet, position: Position, given: Parameters) -> Term:
    reserve, k, at_target = _at_target_return(sheet, position, given)
    ratio = IF(AND(reserve > 0, ABS(k) > 0), IF(at_target > 0, k * (reserve / at_target - 1), NA), 0)
    return sheet.figure("Margin ratio, m", ratio, "rate", "k × (DBE ÷ DBEˣ − 1)") * reserve


def total_funds(sheet: Sheet, position: Position, given: Parameters) -> Term:
    reserve, k, at_target = _at_target_return(sheet, position, given)
    funds = sheet.figure("Funds over the reserve, f", IF(reserve > 0, given_or(given["funds"], k), 0), "percent")
    return funds * (reserve - at_target)


def share_of_fair_value(sheet: Sheet, position: Position, given: Parameters) -> Term:
    found, (spread, k) = position.discounted, _spread_and_ratio(sheet, position, given)
    table, reserves = _years(sheet, found), found.run_off
    charges = table.add("Charge, e × k", (IF(reserves[0] > 0, IF(v < 0, 0, spread * k), 0) for v in reserves), "rate")
    factors = table.add(
        "d(t + 1) ÷ d(t)", (d1 / d0 for d1, d0 in zip(found.closing, found.opening, strict=True)), "factor"
    )
    column, later = table.head("Margin, M(t)"), ZERO
    for t in reversed(range(len(reserves))):
        own = charges[t] * factors[t]
        later = table.put(t, column, IF(own < 1, (later + charges[t] * reserves[t]) * factors[t] / (1 - own), NA))
    return later


def _years(sheet: Sheet, found: Discounted, totals: bool = False) -> Table:
    return Table(sheet, "Start of the year, t", range(len(found.run_off)), "count", totals)


def cost_of_capital(sheet: Sheet, position: Position, given: Parameters) -> Term:
    return _charged(sheet, _capital(position.held), position.spread, given)


def solvency(sheet: Sheet, position: Position, given: Parameters) -> Term:
    return _charged(sheet, _capital(position.basic or position.held), position.spread, given)


def swiss(sheet: Sheet, position: Position, given: Parameters) -> Term:
    return _charged(sheet, _capital(position.held), position.spread, given, split=True)


def _charged(sheet: Sheet, held: Held, spread: Cell, given: Parameters, split: bool = False) -> Term:
    """Σ_{t ≥ t0} c(1 + g)^t · max(λ^t, floor) · K_t · d(t + lag)."""
    found, cost = held.discounted, sheet.figure("Cost of capital, c", given_or(given["cost"], spread), "rate")
    table = _years(sheet, found, totals=True)
    years, capital = table.labels, table.add("Capital, K(t)", held.capital)
    if split:
        capital = _split(table, held, capital, given)
    # Excel gives 0^0 no value, so the first year's weight is written out.
    later = ((1 + given["growth"]) ** t * MAX(given["decay"] ** t, given["floor"]) for t in years[1:])
    weighed = zip(years, [ONE, *later], strict=True)
    weights = table.add("Weight", (IF(t < given["first_year"], 0, weight) for t, weight in weighed), "factor")
    charges = table.add("Charge", (cost * w * k for w, k in zip(weights, capital, strict=True)), summed=True)
    ends = zip(found.closing, found.opening, strict=True)
    factors = table.add("d(t + lag)", (IF(given["lag"].equals(1), end, start) for end, start in ends), "factor")
    return table.add("Present value", (c * d for c, d in zip(charges, factors, strict=True)), summed=True).total


def _split(table: Table, held: Held, capital: Cells, given: Parameters) -> Cells:
    """The reserve part runs off, and the market part joins the first year charged (GIRO 2006, 10.3.1)."""
    market, others = given["market"], given["market"] + given["new_business"]
    ratio = table.sheet.figure("Reserve part's ratio, if capital is split", (1 - others) * held.ratio(), "percent")
    parts = (
        IF(others > 0, IF(v > 0, ratio * v + IF(t.equals(given["first_year"]), market * capital[0], 0), 0), whole)
        for t, v, whole in zip(table.labels, held.discounted.run_off, capital, strict=True)
    )
    return table.add("After any split", parts)


def risk_free_minus(sheet: Sheet, position: Position, given: Parameters) -> Term:
    found = position.discounted
    lower = sheet.figure("At risk-free less δ", found.value_at(given["spread"], less=True), note="Σ P ÷ (1 + s − δ)^τ")
    return lower - found.best_estimate


def undiscounted(sheet: Sheet, position: Position, given: Parameters) -> Term:
    return position.discounted.amounts.total - position.discounted.best_estimate


def fixed_factor(sheet: Sheet, position: Position, given: Parameters) -> Term:
    factor = sheet.figure("Fair value factor", given_or(given["factor"], position.fixed_factor or NA), "percent")
    return position.discounted.amounts.total * (1 + factor) - position.discounted.best_estimate
