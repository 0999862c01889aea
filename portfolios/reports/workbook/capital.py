"""The capital held in each year, under each basis."""

from dataclasses import dataclass
from itertools import zip_longest

from portfolios.reports.workbook.assumptions import LineAssumptions
from portfolios.reports.workbook.discounting import Discounted
from portfolios.reports.workbook.functions import IF, MAX, MIN, SQRT, ZERO
from portfolios.reports.workbook.sheets import Cell, Input, Sheet, Stored
from portfolios.reports.workbook.tables import Cells
from portfolios.reports.workbook.terms import Term
from valuation.margins.capital import Entered, OpeningAmount, OwnRisk, Ratio, StandardFormula
from valuation.margins.standard_formula import SEGMENTS


@dataclass(frozen=True)
class Held:
    """`capital` is K(t), and `underwriting` the standard formula's part of it before operational risk.

    `typed_ratio` stands for k where there is no reserve to divide by.
    """

    discounted: Discounted
    capital: Cells
    typed_ratio: Term = ZERO
    underwriting: Cells | None = None

    def ratio(self) -> Term:
        reserve = self.discounted.best_estimate
        return IF(reserve > 0, self.capital[0] / reserve, self.typed_ratio)


def capital_inputs(sheet: Sheet, assumed: LineAssumptions) -> list[Cell]:
    match basis := assumed.line.capital:
        case Ratio():
            ratio = sheet.figure("Capital ratio, k", Input(basis.ratio), "percent", "Of the discounted reserve.")
            return [ratio, sheet.figure("Growth of the ratio", Input(basis.growth), "percent", "A year.")]
        case OpeningAmount():
            return [sheet.figure("Opening capital", Input(basis.amount), note="It runs off with the reserve.")]
        case StandardFormula():
            segment = SEGMENTS[basis.segment]
            return [
                sheet.figure("Reserve sigma", Input(segment.reserve_sigma), "percent", f"{basis.in_words(0)}."),
                sheet.figure("Premium sigma", Input(segment.premium_sigma), "percent"),
                assumed.given.get("unearned_premium")
                or sheet.figure("Unearned premium", Input(basis.unearned_premium)),
            ]
        case OwnRisk():
            about = "Of the standard error of each year's claims development result."
            return [sheet.figure("Capital multiple", Input(basis.multiple), "factor", about)]
        case Entered():
            return [sheet.figure(f"Capital in year {t}", Input(each)) for t, each in enumerate(basis.amounts, 1)]


def held(
    found: Discounted, assumed: LineAssumptions, given: list[Cell], errors: tuple[float, ...], retained: Cell | None
) -> Held:
    """Net of reinsurance, an amount of capital is scaled by the share `retained`."""

    def scaled(amount: Term) -> Term:
        return amount * retained if retained else amount

    table, reserves, basis = found.yearly, found.run_off, assumed.line.capital
    underwriting, amounts = None, list[Term]()
    match basis:
        case Ratio():
            amounts = [given[0] * (1 + given[1]) ** t * v for t, v in zip(table.labels, reserves, strict=True)]
        case OpeningAmount():
            amounts = [IF(reserves[0] > 0, scaled(given[0]) * v / reserves[0], 0) for v in reserves]
        case StandardFormula():
            underwriting = _underwriting(found, given[0], given[1] * scaled(given[2]))
            amounts = [b + operational(b, v) for b, v in zip(underwriting, reserves, strict=True)]
        case OwnRisk():
            own_triangle = assumed.line.reinsurance and assumed.line.reinsurance.net
            multiple = given[0] if own_triangle else scaled(given[0])
            amounts = [multiple * error for error in table.add("One-year standard error", map(Stored, errors))]
        case Entered():
            amounts = [scaled(amount) for amount in given]
    by_year = zip_longest(reserves, amounts, fillvalue=ZERO)
    capital = table.add("Capital, K(t)", (IF(reserve < 0, 0, amount) for reserve, amount in by_year))
    return Held(found, capital, given[0] if isinstance(basis, Ratio) else ZERO, underwriting)


def _underwriting(found: Discounted, sigma: Cell, premium_risk: Term) -> Cells:
    table, reserves = found.yearly, found.run_off
    risks = table.add("Reserve risk, σ × DBE(t)", (IF(reserves[0] > 0, sigma * MAX(v, 0), 0) for v in reserves))
    r, (p,) = risks[0], table.add("Premium risk", [premium_risk])
    return table.add("Underwriting risk, B", [3 * SQRT(r**2 + r * p + p**2), *(3 * risk for risk in risks[1:])])


def operational(underwriting: Term, reserve: Term) -> Term:
    return MIN(0.3 * underwriting, 0.03 * reserve)
