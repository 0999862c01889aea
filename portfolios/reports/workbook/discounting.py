"""Discounted payments, and the run-off of the discounted reserve."""

from dataclasses import dataclass

from portfolios.reports.workbook.assumptions import Assumptions
from portfolios.reports.workbook.curve import Rates
from portfolios.reports.workbook.functions import ABS, IF, SUMPRODUCT, sum_above
from portfolios.reports.workbook.patterns import TIME, Flows
from portfolios.reports.workbook.sheets import Cell, Sheet
from portfolios.reports.workbook.tables import Cells, Table
from portfolios.reports.workbook.terms import Term


@dataclass(frozen=True)
class Discounted:
    """By payment: `times`, `amounts`, `spots` and `values`. By year, in the table `yearly`: the rest."""

    payments: Table
    amounts: Cells
    spots: Cells
    values: Cells
    yearly: Table
    year_end_spots: Cells
    opening: Cells
    closing: Cells
    run_off: Cells

    @property
    def best_estimate(self) -> Cell:
        return self.values.total

    def value_at(self, spread: Term, less: bool = False) -> Term:
        """The payments at the spot rates plus `spread`, or `less` it."""
        growth = 1 + self.spots.all - spread if less else 1 + self.spots.all + spread
        return SUMPRODUCT(self.amounts.all / growth**self.payments.labels.all)


def discounted(sheet: Sheet, rates: Rates, flows: Flows, years: int, basic: bool = False) -> Discounted:
    """The `basic` curve leaves out the illiquidity premium."""
    on = ", without the illiquidity premium" if basic else ""
    sheet.section(f"Discounting{on}", "d(τ) = 1 ÷ (1 + s)^τ. The total is the discounted best estimate, DBE.")
    table = Table(sheet, TIME, list(flows), "years", totals=True)
    amounts = table.add("Payment, P", flows.values(), summed=True)
    spots, factors = _factors(table, rates, table.labels, "d(τ)", basic)
    values = table.add("Present value", (p * d for p, d in zip(amounts, factors, strict=True)), summed=True)
    sheet.section(
        f"Run-off and capital{on}", "DBE(t) is the value at t of the payments after t. K(t) is held for a year."
    )
    yearly = Table(sheet, "Start of the year, t", range(years), "count")
    ends = yearly.add("Its end, t + 1", (t + 1 for t in yearly.labels), "count")
    year_end_spots, closing = _factors(yearly, rates, ends, "d(t + 1)", basic)
    opening = yearly.add("d(t)", [1.0, *closing[:-1]], "factor")
    later = (sum_above(table.labels.all, t, values.all) / d for t, d in zip(yearly.labels, opening, strict=True))
    return Discounted(
        table, amounts, spots, values, yearly, year_end_spots, opening, closing, yearly.add("DBE(t)", later)
    )


def _factors(table: Table, rates: Rates, times: Cells, heading: str, basic: bool) -> tuple[Cells, Cells]:
    premium = None if basic else rates.premium
    spots = table.add("Risk-free rate" if premium else "Spot rate, s", map(rates.spot, times), "rate")
    if premium:
        spots = table.add("With premium, s", (spot + premium for spot in spots), "rate")
    return spots, table.add(heading, (1 / (1 + s) ** t for s, t in zip(spots, times, strict=True)), "factor")


def spread_of(sheet: Sheet, assumptions: Assumptions, found: Discounted) -> Cell:
    """e, the target return over risk-free."""
    if assumptions.inputs.target_return is None:
        return assumptions.target
    by_payment = zip(found.values, found.payments.labels, strict=True)
    weights = found.payments.add("Value × term", (ABS(value) * time for value, time in by_payment), summed=True)
    mean = IF(weights.total > 0, SUMPRODUCT(weights.all, found.spots.all) / weights.total, found.year_end_spots[0])
    sheet.section("Target return")
    risk_free = sheet.figure("Spot rate, averaged by value and term", mean, "rate")
    return sheet.figure("Target return over risk-free, e", assumptions.target - risk_free, "rate")
