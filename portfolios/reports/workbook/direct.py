"""The direct method's liability rate, liabilities and margin, in live formulas."""

from portfolios.reports.workbook.functions import added
from portfolios.reports.workbook.sheets import Book, Cell, Input
from portfolios.reports.workbook.summary import Compared
from portfolios.reports.workbook.tables import Table
from portfolios.reports.workbook.terms import Term
from valuation.contracts.methods.direct import Direct
from valuation.contracts.outcome import Outcome


def calculated(book: Book, terms: Direct, outcome: Outcome) -> list[Compared]:
    sheet = book.sheet("Calculation", "The direct method, in live formulas")
    sheet.section("Rates")
    assets, equity, capital, tax, risk_free = (
        sheet.figure(Direct.model_fields[name].title or name, Input(getattr(terms, name)), "rate")
        for name in ("asset_return", "required_return", "capital_ratio", "tax_rate", "risk_free")
    )
    formula = "r_L = r_A − e(r_E/(1 − T) − r_A)"
    rate = sheet.figure("Liability rate", assets - capital * (equity / (1 - tax) - assets), "rate", formula)
    sheet.section("Year by year", "Payments fall at each year's end. A change in mid-life is not foreseen today.")
    table = Table(sheet, "Year", range(1, len(terms.cash_flows) + 1), "count")
    given = {"Cash flow": terms.cash_flows, "Expenses": terms.expenses, "Dividends": terms.dividends}
    parts = [table.add(heading, map(Input, amounts)) for heading, amounts in given.items() if amounts]
    paid = table.add("Paid", map(added, zip(*parts, strict=True)))
    liabilities = _opening(table, "Opening liability", paid, rate)
    best = _opening(table, "Opening best estimate", paid, risk_free)
    margins = table.add("Opening margin", (one - other for one, other in zip(liabilities, best, strict=True)))
    answer = outcome.answer
    return [
        Compared(answer.label, liabilities[0], answer.amount),
        Compared("Best estimate", best[0], answer.best_estimate),
        Compared("Margin", margins[0], answer.margin),
        Compared("Liability rate", rate, terms.basis.liability_rate, kind="rate"),
    ]


def _opening(table: Table, heading: str, paid: list[Cell], rate: Term) -> list[Cell]:
    """Rolled back from the last year."""
    column, later = table.head(heading), list[Cell]()
    for row in reversed(range(len(paid))):
        later.insert(0, table.put(row, column, added([paid[row], *later[:1]]) / (1 + rate)))
    return later
