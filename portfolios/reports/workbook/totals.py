"""The portfolio's best estimate and margins, on one side."""

from dataclasses import dataclass

from portfolios.reports.workbook.assumptions import Basis
from portfolios.reports.workbook.diversification import on_its_share, shares_of_capital
from portfolios.reports.workbook.functions import SUM
from portfolios.reports.workbook.lines import Line
from portfolios.reports.workbook.methods import SIMULATED, Worked, Written, worked
from portfolios.reports.workbook.sheets import Cell, Content, Section, Stored
from portfolios.reports.workbook.tables import grid
from valuation.results import Valued


@dataclass(frozen=True)
class Total:
    undiscounted: Cell
    discounted: Cell
    margins: dict[str, Worked]


def alone(line: Line) -> Total:
    found = line.position.discounted
    return Total(found.amounts.total, found.best_estimate, line.margins)


def total_of(basis: Basis, methods: dict[str, Written], lines: list[Line], stored: Valued, net: bool) -> Total:
    if len(lines) == 1:
        return alone(lines[0])
    side = "Net" if net else "Gross"
    valued = {key: how for key, how in methods.items() if stored.margins[key].margin is not None}
    shares = _shares(basis, valued, lines, stored, net)
    sheet = basis.sheet.book.sheet(f"{side} total", f"{side} total of the lines")
    how_joined = "Each line's share, after diversification." if basis.correlation else "The lines' margins add."
    sheet.section("Best estimate and margins", how_joined)
    labels = ["Undiscounted best estimate", "Discounted best estimate", *(how.method.label for how in valued.values())]
    table = grid(sheet, "Figure", labels, [*(line.inputs.name for line in lines), "Total"])

    def summed(row: int, parts: list[Content]) -> Cell:
        return table.put(row, len(lines), SUM(table.across(row, parts).all))

    undiscounted = summed(0, [alone(line).undiscounted for line in lines])
    discounted, margins = summed(1, [alone(line).discounted for line in lines]), {}
    for row, (key, how) in enumerate(valued.items(), 2):
        parts, in_run = [its.get(key) for its in shares], stored.margins[key].by_line
        if basis.correlation and how.method.family == "Percentile":
            margins[key] = Worked(summed(row, list(map(Stored, in_run))), SIMULATED)
            continue
        whys = [part.why_stored for part in parts if part]
        cells: list[Content] = [part.cell if part else Stored(its) for part, its in zip(parts, in_run, strict=True)]
        margins[key] = Worked(summed(row, cells), whys[0] if whys and all(whys) else "")
    return Total(undiscounted, discounted, margins)


def _shares(
    basis: Basis, methods: dict[str, Written], lines: list[Line], stored: Valued, net: bool
) -> list[dict[str, Worked]]:
    """Each line's margins, with those that rest on capital worked again on its share."""
    capital = [held for line in lines if (held := line.position.held)]
    if basis.correlation is None or len(capital) < len(lines):
        return [line.margins for line in lines]
    book, side = basis.sheet.book, "Net" if net else "Gross"
    sheet = book.sheet(f"{side} diversification", f"{side} capital, diversified across the lines")
    found, shares = [], shares_of_capital(sheet, lines, capital, basis.correlation)
    for place, line in enumerate(lines):
        sheet = Section(book, place + 1, line.inputs.name, net).sheet("share", "margins on its share of the capital")
        position = on_its_share(sheet, line.position, capital[place], shares[place])
        on_share = {
            key: worked(sheet, position, how, stored.margins[key].by_line[place])
            for key, how in methods.items()
            if how.method.family == "Cost of capital"
        }
        found.append(line.margins | on_share)
    return found
