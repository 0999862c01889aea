"""One triangle's sheet: its amounts, link ratios and selected factors, and each origin's growth to ultimate."""

from dataclasses import dataclass
from itertools import pairwise
from typing import TypeGuard

import numpy as np

from portfolios.reports.workbook.following import Selected, factor_in_proportion
from portfolios.reports.workbook.functions import ABS, IF, MAX, NONE, SPECK, ZERO, count_flagged, given_or, sum_where
from portfolios.reports.workbook.sheets import Cell, Content, Input, Section, Sheet
from portfolios.reports.workbook.tables import Cells, Table, grid
from portfolios.reports.workbook.tails import tail_factors
from portfolios.reports.workbook.terms import Term
from portfolios.reports.workbook.triangles import BY_AGE, Amounts, Row
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.selections import Average, TypedFactor


@dataclass(frozen=True)
class Developed:
    """`factors` and `to_ultimate` are by age, and `latest` by origin.

    The `ladder` gives only the layout: which cells are known, and which ratios were chosen.
    """

    ladder: ChainLadder
    sheet: Sheet
    amounts: Amounts
    latest: list[Term]
    factors: Cells
    to_ultimate: list[Cell]

    def factor(self, row: int) -> Cell:
        return self.to_ultimate[max(self.ladder.latest_columns[row], 0)]

    def rows_of(self, other: ChainLadder) -> list[int | None]:
        """Where each of the other ladder's origins stands in this one."""
        rows = {start: row for row, start in enumerate(self.ladder.triangle.starts)}
        return [rows.get(start) for start in other.triangle.starts]

    def is_known(self, row: int | None) -> TypeGuard[int]:
        return row is not None and bool(self.amounts.rows[row])


def triangle_sheet(section: Section, measure: str) -> Sheet:
    return section.sheet(measure, f"the {measure} triangle and its development")


def developed(sheet: Sheet, ladder: ChainLadder, amounts: Amounts, selected: Selected) -> Developed:
    factors = _factors(sheet, ladder, amounts, selected) if len(ladder.triangle.ages) > 1 else []
    factors, to_ultimate = _to_ultimate(sheet, ladder, [*factors, *tail_factors(sheet, ladder, factors, selected)])
    latest: list[Term] = [row[max(row)] if row else ZERO for row in amounts.rows]
    return Developed(ladder, sheet, amounts, latest, factors, to_ultimate)


def _link_ratios(sheet: Sheet, ladder: ChainLadder, amounts: Amounts, selected: Selected) -> tuple[Table, Table]:
    """The ratios, and a flag for each."""
    triangle, steps = ladder.triangle, ladder.links.step_names()
    sheet.section("Link ratios")
    ratios = grid(sheet, "Origin \\ step in months", triangle.origins, steps)
    sheet.section(
        "Ratios used",
        f"1 uses a ratio, and 0 excludes it. The run chose them by this rule: {ladder.development.average}, less any "
        "that the actuary excluded. A changed amount does not choose them again.",
    )
    flags = grid(sheet, "Origin \\ step in months", triangle.origins, steps)
    for row, step in np.argwhere(ladder.links.known).tolist():
        before, after = amounts.rows[row][step], amounts.rows[row][step + 1]
        ratios.put(row, step, IF(before.equals(0), NONE, after / before), "factor")
        key = (triangle.measure, triangle.starts[row], triangle.ages[step])
        selected[key] = flags.put(row, step, selected.entry(key, int(ladder.used[row, step])), "count")
    return ratios, flags


def _factors(sheet: Sheet, ladder: ChainLadder, amounts: Amounts, selected: Selected) -> list[Cell]:
    ratios, flags = _link_ratios(sheet, ladder, amounts, selected)
    note = "A manual factor replaces the average. With nothing to divide by, the factor is 1."
    if selected.gross:
        note += " A gross manual factor moves the net average by as much, in proportion, as it moves the gross one."
    sheet.section("Selected factors", note)
    labels = ("Weighting", "Sum of later amounts, or of ratios", "Sum of earlier amounts, or count", "Average")
    steps, measure = ladder.links.step_names(), ladder.triangle.measure
    table, factors = grid(sheet, "Step in months", (*labels, "Manual factor", "Selected factor"), steps), []
    for step, age in enumerate(ladder.triangle.ages[:-1]):
        average = _average(table, step, ladder.simple[step], amounts.table, ratios, flags)
        manual = table.put(4, step, _manual(ladder, age, average, selected), "factor")
        selected[measure, "average", age], selected[measure, "manual", age] = average, manual
        factors.append(table.put(5, step, given_or(manual, given_or(average, 1)), "factor"))
        if choice := ladder.development.by_step.get(age):
            sheet.note(f"{steps[step]} months: {choice if isinstance(choice, Average) else f'Manual. {choice.reason}'}")
    return factors


def _manual(ladder: ChainLadder, age: int, average: Cell, selected: Selected) -> Content:
    measure, choice = ladder.triangle.measure, ladder.development.by_step.get(age)
    if gross := selected.gross.get((measure, "manual", age)):
        return factor_in_proportion(gross, average, selected.gross[measure, "average", age])
    return Input(choice.factor if isinstance(choice, TypedFactor) else None)


def _average(table: Table, step: int, simple: bool, amounts: Table, ratios: Table, flags: Table) -> Cell:
    used, before = flags.down(step), amounts.down(step)
    table.put(0, step, "simple" if simple else "volume")
    if simple:
        above = table.put(1, step, sum_where(used, 1, ratios.down(step)), "factor")
        below = table.put(2, step, count_flagged(used, before), "count")
        return table.put(3, step, IF(below > 0, above / below, NONE), "factor")
    above = table.put(1, step, sum_where(used, 1, amounts.down(step + 1)))
    below = table.put(2, step, sum_where(used, 1, before))
    return table.put(3, step, IF(ABS(below) > SPECK * ABS(MAX(before)), above / below, NONE), "factor")


def _to_ultimate(sheet: Sheet, ladder: ChainLadder, selected: list[Cell]) -> tuple[Cells, list[Cell]]:
    sheet.section("Cumulative development factors")
    table = grid(sheet, "Age in months", ("Factor to the next age", "CDF"), ladder.ages.tolist())
    factors = table.across(0, selected, "factor")
    products = [table.put(1, len(factors), 1.0, "factor")]
    for column in reversed(range(len(factors))):
        products.append(table.put(1, column, factors[column] * products[-1], "factor"))
    return factors, products[::-1]


def _growth(sheet: Sheet, ladder: ChainLadder, factors: Cells) -> list[Row]:
    sheet.section("Projected amount, as a multiple of the latest")
    table, rows = grid(sheet, BY_AGE, ladder.triangle.origins, ladder.ages.tolist()), []
    for row, latest in enumerate(np.maximum(ladder.latest_columns, 0).tolist()):
        cells = {latest: table.put(row, latest, 1.0, "factor")}
        for earlier, later in pairwise(range(latest, len(ladder.ages))):
            cells[later] = table.put(row, later, cells[earlier] * factors[earlier], "factor")
        rows.append(cells)
    return rows


def still_to_come(development: Developed) -> list[Row]:
    """By origin and the column of each age ahead: the increment, as a multiple of the latest amount."""
    sheet, ladder = development.sheet, development.ladder
    growth = _growth(sheet, ladder, development.factors)
    sheet.section("Projected increment, as a multiple of the latest")
    table = grid(sheet, BY_AGE, ladder.triangle.origins, ladder.ages.tolist())
    return [
        {later: table.put(row, later, cells[later] - cells[earlier], "factor") for earlier, later in pairwise(cells)}
        for row, cells in enumerate(growth)
    ]
