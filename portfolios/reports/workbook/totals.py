"""The portfolio's best estimate and margins, on one side."""

from collections.abc import Iterable
from dataclasses import dataclass

from portfolios.reports.workbook.assumptions import Assumptions
from portfolios.reports.workbook.diversification import on_its_share, shares_of_capital
from portfolios.reports.workbook.functions import SUM
from portfolios.reports.workbook.lines import Line
from portfolios.reports.workbook.methods import SIMULATED, Worked, Written, worked
from portfolios.reports.workbook.sheets import Cell, Sheet, Stored
from portfolios.reports.workbook.tables import grid
from portfolios.reports.workbook.terms import Term
from valuation.results import Valued


@dataclass(frozen=True)
class Total:
    undiscounted: Cell
    discounted: Cell
    margins: dict[str, Worked]


def alone(line: Line) -> Total:
    found = line.position.discounted
    return Total(found.amounts.total, found.best_estimate, line.margins)


def total_of(
    assumptions: Assumptions, methods: dict[str, Written], lines: list[Line], stored: Valued, net: bool
) -> Total:
    """In the reporting currency."""
    if len(lines) == 1 and not assumptions.exchange_rates:
        return alone(lines[0])
    valued = {key: how for key, how in methods.items() if stored.margins[key].margin is not None}
    shares = _shares(assumptions, valued, lines, stored, net)
    sheet = _sheet(assumptions, net, "total", "total of the lines")
    note = "Each line's share, after diversification." if assumptions.correlation else "The lines' margins add."
    if assumptions.exchange_rates:
        note += " A line in another currency is converted at the closing rate."
    sheet.section("Best estimate and margins", note)
    labels = ["Undiscounted best estimate", "Discounted best estimate", *(how.method.label for how in valued.values())]
    table = grid(sheet, "Figure", labels, [*(line.inputs.name for line in lines), "Total"])

    def summed(row: int, parts: Iterable[Term | Stored]) -> Cell:
        converted = (
            assumptions.converted(line.inputs, part) if isinstance(part, Term) else part
            for line, part in zip(lines, parts, strict=True)
        )
        return table.put(row, len(lines), SUM(table.across(row, converted).all))

    undiscounted = summed(0, [alone(line).undiscounted for line in lines])
    discounted, margins = summed(1, [alone(line).discounted for line in lines]), {}
    for row, (key, how) in enumerate(valued.items(), 2):
        parts, in_run = [its.get(key) for its in shares], stored.margins[key].by_line
        if assumptions.correlation and how.method.family == "Percentile":
            margins[key] = Worked(summed(row, map(Stored, in_run)), SIMULATED)
            continue
        whys = [part.why_stored for part in parts if part]
        cells = (part.cell if part else Stored(its) for part, its in zip(parts, in_run, strict=True))
        margins[key] = Worked(summed(row, cells), whys[0] if whys and all(whys) else "")
    return Total(undiscounted, discounted, margins)


def _sheet(assumptions: Assumptions, net: bool, tab: str, about: str) -> Sheet:
    side, basis = "Net" if net else "Gross", assumptions.basis
    return assumptions.sheet.book.sheet(basis.tab(f"{side} {tab}"), basis.title(f"{side} {about}"))


def _shares(
    assumptions: Assumptions, methods: dict[str, Written], lines: list[Line], stored: Valued, net: bool
) -> list[dict[str, Worked]]:
    """Each line's margins in its own currency, with those that rest on capital worked again on its share."""
    capital = [held for line in lines if (held := line.position.held)]
    on_capital = {key: how for key, how in methods.items() if how.method.family == "Cost of capital"}
    if assumptions.correlation is None or len(capital) < len(lines) or not on_capital:
        return [line.margins for line in lines]
    sheet = _sheet(assumptions, net, "diversification", "capital, diversified across the lines")
    found, shares = [], shares_of_capital(sheet, assumptions, lines, capital)
    for place, line in enumerate(lines):
        sheet = assumptions.section(place, net).sheet("share", "margins on its share of the capital")
        share = [assumptions.unconverted(line.inputs, amount) for amount in shares[place]]
        position, rate = (
            on_its_share(sheet, line.position, capital[place], share),
            assumptions.inputs.rate_of(line.inputs),
        )
        on_share = {
            key: worked(sheet, position, how, stored.margins[key].by_line[place] / rate)
            for key, how in on_capital.items()
        }
        found.append(line.margins | on_share)
    return found
