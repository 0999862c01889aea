"""One triangle's sheet: its amounts, link ratios and selected factors, and each origin's growth to ultimate."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from portfolios.reports.workbook.functions import ABS, IF, MAX, SPECK, ZERO, count_flagged, given_or, sum_flagged
from portfolios.reports.workbook.sheets import Cell, Input, Section, Sheet
from portfolios.reports.workbook.tables import Cells, Table, grid
from portfolios.reports.workbook.tails import tail_factors
from portfolios.reports.workbook.terms import Term
from valuation.periods import in_words
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.selections import Average, TypedFactor

BY_AGE = "Origin \\ age in months"

Row = dict[int, Cell]


@dataclass(frozen=True)
class Developed:
    """`to_ultimate` is by age. By origin: `latest`, and `growth` from it by the column of each later age.

    The `ladder` gives only the layout: which cells are known, and which ratios were chosen.
    """

    ladder: ChainLadder
    sheet: Sheet
    latest: list[Term]
    to_ultimate: list[Cell]
    growth: list[Row]

    def factor(self, row: int) -> Cell:
        return self.to_ultimate[max(self.ladder.latest_columns[row], 0)]


def developed(section: Section, ladder: ChainLadder) -> Developed:
    measure = ladder.triangle.measure
    sheet = section.sheet(measure, f"the {measure} triangle and its development")
    table, cumulative = _cumulative(sheet, ladder)
    factors = _factors(sheet, ladder, table, cumulative) if len(ladder.triangle.ages) > 1 else []
    factors, to_ultimate = _to_ultimate(sheet, ladder, [*factors, *tail_factors(sheet, ladder, factors)])
    latest: list[Term] = [row[max(row)] if row else ZERO for row in cumulative]
    return Developed(ladder, sheet, latest, to_ultimate, _growth(sheet, ladder, factors))


def _cumulative(sheet: Sheet, ladder: ChainLadder) -> tuple[Table, list[Row]]:
    triangle = ladder.triangle
    as_at = f", as at {in_words(triangle.as_at)}" if triangle.dated else ""
    sheet.section(f"{triangle.basis.capitalize()} {triangle.measure} claims, as entered{as_at}")
    table = grid(sheet, BY_AGE, triangle.origins, triangle.ages)
    sheet.page.freeze_panes(table.top, 1)
    entered = [
        {column: table.put(row, column, Input(amount)) for column, amount in enumerate(amounts) if amount is not None}
        for row, amounts in enumerate(triangle.amounts)
    ]
    for row, column in np.argwhere(~triangle.future()).tolist():
        if column not in entered[row]:
            sheet.page.write_blank(table.top + row, column + 1, None, sheet.book.styles.of("unknown"))
    if triangle.basis == "cumulative":
        return table, entered
    sheet.section("Cumulative claims", "A total that needs an unknown increment is unknown.")
    table, totals = grid(sheet, BY_AGE, triangle.origins, triangle.ages), [Row() for _ in entered]
    for row, column in np.argwhere(~np.isnan(ladder.links.cumulative)).tolist():
        increment = entered[row][column]
        totals[row][column] = table.put(row, column, totals[row][column - 1] + increment if column else increment)
    return table, totals


def _factors(sheet: Sheet, ladder: ChainLadder, amounts: Table, cumulative: list[Row]) -> list[Cell]:
    origins, steps = ladder.triangle.origins, ladder.links.step_names()
    sheet.section("Link ratios")
    ratios = grid(sheet, "Origin \\ step in months", origins, steps)
    sheet.section(
        "Ratios used",
        f"1 uses a ratio, and 0 leaves it out. The run chose them by this rule: {ladder.development.average}, less any "
        "that the actuary left out. A changed amount does not choose them again.",
    )
    flags = grid(sheet, "Origin \\ step in months", origins, steps)
    for row, step in np.argwhere(ladder.links.known).tolist():
        before, after = cumulative[row][step], cumulative[row][step + 1]
        ratios.put(row, step, IF(before.equals(0), "none", after / before), "factor")
        flags.put(row, step, Input(int(ladder.used[row, step])), "count")
    sheet.section(
        "Selected factors", "A typed factor replaces the average. With nothing to divide by, the factor is 1."
    )
    labels = ("Weighting", "Sum of later amounts, or of ratios", "Sum of earlier amounts, or count", "Average")
    table = grid(sheet, "Step in months", (*labels, "Typed factor", "Selected factor"), steps)
    averages = [_average(table, step, simple, amounts, ratios, flags) for step, simple in enumerate(ladder.simple)]
    choices = [ladder.development.by_step.get(age) for age in ladder.triangle.ages[:-1]]
    typed = table.across(
        4, (Input(each.factor if isinstance(each, TypedFactor) else None) for each in choices), "factor"
    )
    for name, choice in zip(steps, choices, strict=True):
        if choice:
            how = choice if isinstance(choice, Average) else f"Typed. {choice.reason}"
            sheet.note(f"{name} months: {how}")
    return table.across(
        5, (given_or(own, given_or(mean, 1)) for own, mean in zip(typed, averages, strict=True)), "factor"
    )


def _average(table: Table, step: int, simple: bool, amounts: Table, ratios: Table, flags: Table) -> Cell:
    used, before = flags.down(step), amounts.down(step)
    table.put(0, step, "simple" if simple else "volume")
    if simple:
        above = table.put(1, step, sum_flagged(used, ratios.down(step)), "factor")
        below = table.put(2, step, count_flagged(used, before), "count")
        return table.put(3, step, IF(below > 0, above / below, "none"), "factor")
    above = table.put(1, step, sum_flagged(used, amounts.down(step + 1)))
    below = table.put(2, step, sum_flagged(used, before))
    return table.put(3, step, IF(ABS(below) > SPECK * ABS(MAX(before)), above / below, "none"), "factor")


def _to_ultimate(sheet: Sheet, ladder: ChainLadder, selected: list[Cell]) -> tuple[Cells, list[Cell]]:
    sheet.section("Factors to ultimate")
    table = grid(sheet, "Age in months", ("Factor to the next age", "Factor to ultimate"), ladder.ages.tolist())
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
    sheet.section("Projected increment, as a multiple of the latest")
    table = grid(sheet, BY_AGE, ladder.triangle.origins, ladder.ages.tolist())
    return [
        {later: table.put(row, later, cells[later] - cells[earlier], "factor") for earlier, later in pairwise(cells)}
        for row, cells in enumerate(development.growth)
    ]
