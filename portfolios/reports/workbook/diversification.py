"""The lines' capital combined by the correlation matrix, and each line's Euler share of it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from portfolios.reports.workbook.assumptions import Assumptions
from portfolios.reports.workbook.capital import Held, operational
from portfolios.reports.workbook.functions import IF, MAX, SQRT, SUM, SUMPRODUCT, ZERO, sum_above
from portfolios.reports.workbook.lines import Line
from portfolios.reports.workbook.margins import Position
from portfolios.reports.workbook.sheets import Sheet
from portfolios.reports.workbook.tables import Cells, Table
from portfolios.reports.workbook.terms import Term
from valuation.margins.capital import Ratio

_NEGLIGIBLE = 1e-7


class _ByLine:
    """A table of years by line."""

    def __init__(
        self, sheet: Sheet, title: str, note: str, lines: Sequence[Line], columns: Iterable[Sequence[Term]]
    ) -> None:
        sheet.section(title, note)
        years = max(len(line.position.discounted.run_off) for line in lines)
        self.table = Table(sheet, "Start of the year, t", range(years), "count")
        self.columns = [
            self.table.add(line.inputs.name, [*column, *[ZERO] * (years - len(column))])
            for line, column in zip(lines, columns, strict=True)
        ]
        self.rows = [first.to(last) for first, last in zip(self.columns[0], self.columns[-1], strict=True)]


def shares_of_capital(
    sheet: Sheet, assumptions: Assumptions, lines: Sequence[Line], capital: list[Held]
) -> list[Cells]:
    """By line and year, in the reporting currency."""

    def converted(by_line: Iterable[Sequence[Term]]) -> list[list[Term]]:
        pairs = zip(lines, by_line, strict=True)
        return [[assumptions.converted(line.inputs, amount) for amount in amounts] for line, amounts in pairs]

    about = (
        "A reference company's ratio is already diversified, and the standard formula's operational risk comes later."
    )
    risks = _ByLine(sheet, "Capital that diversifies, K", about, lines, converted(map(_risk, lines, capital)))
    products = (
        [risk * SUMPRODUCT(row.all, year) for risk, year in zip(column, risks.rows, strict=True)]
        for column, row in zip(risks.columns, assumptions.correlation or (), strict=True)
    )
    covariances = _ByLine(sheet, "Covariance with the whole", "K × (ρK). They add up to K′ρK.", lines, products)
    combined = covariances.table.add("Combined, √(K′ρK)", (SQRT(MAX(SUM(year), 0)) for year in covariances.rows))
    euler = (
        [
            IF(whole > _NEGLIGIBLE * SUM(year), part / whole, 0)
            for part, whole, year in zip(column, combined, risks.rows, strict=True)
        ]
        for column in covariances.columns
    )
    shares = _ByLine(sheet, "Euler shares", "Each covariance ÷ the combined capital.", lines, euler)
    charges = _operational(sheet, lines, converted(map(_volume, capital)), shares)
    allotted = map(_allotted, lines, converted(held.capital for held in capital), shares.columns, charges)
    found = _ByLine(sheet, "Each line's share of the capital", "", lines, allotted)
    found.table.add("Total", map(SUM, found.rows))
    return found.columns


def _allotted(line: Line, alone: Sequence[Term], share: Sequence[Term], charge: Sequence[Term]) -> Sequence[Term]:
    if _is_diversified(line):
        return alone
    return [a + b for a, b in zip(share, charge, strict=True)] if charge else share


def _is_diversified(line: Line) -> bool:
    return isinstance(basis := line.inputs.capital, Ratio) and basis.diversified


def _risk(line: Line, held: Held) -> Sequence[Term]:
    if held.underwriting:
        return _while_held(held, held.underwriting)
    return [] if _is_diversified(line) else held.capital


def _volume(held: Held) -> Sequence[Term]:
    return _while_held(held, held.discounted.run_off) if held.underwriting else []


def _while_held(held: Held, amounts: Cells) -> list[Term]:
    return [IF(capital > 0, amount, 0) for capital, amount in zip(held.capital, amounts, strict=True)]


def _operational(sheet: Sheet, lines: Sequence[Line], volumes: list[list[Term]], shares: _ByLine) -> list[list[Term]]:
    """The standard formula's charge, shared among its lines by their reserves."""
    if not any(volumes):
        return [[] for _ in lines]
    about = "The charge is the lesser of 30% of these lines' Euler shares and 3% of their reserves."
    reserves = _ByLine(sheet, "Reserves under the standard formula", about, lines, volumes)
    totals = reserves.table.add("Total", map(SUM, reserves.rows))
    risks = (MAX(sum_above(year, ZERO, its), 0) for year, its in zip(reserves.rows, shares.rows, strict=True))
    charges = reserves.table.add("Operational risk", map(operational, risks, totals))
    return [
        [IF(total > 0, charge * own / total, 0) for own, charge, total in zip(column, charges, totals, strict=True)]
        for column in reserves.columns
    ]


def on_its_share(sheet: Sheet, position: Position, alone: Held, share: Sequence[Term]) -> Position:
    sheet.section("Capital after diversification")
    table = Table(sheet, "Start of the year, t", range(len(alone.capital)), "count")
    before, after = (
        table.add("Undiversified", alone.capital),
        table.add("Its share, K(t)", share[: len(alone.capital)]),
    )
    basic = position.basic
    if basic:
        rows = zip(basic.capital, before, after, strict=True)
        scaled = (IF(own.equals(0), capital, capital * its / own) for capital, own, its in rows)
        basic = replace(basic, capital=table.add("Without the premium", scaled))
    return replace(position, held=replace(alone, capital=after), basic=basic)
