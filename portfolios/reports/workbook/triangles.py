"""A triangle's amounts on a sheet."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from portfolios.reports.workbook.sheets import Cell, Input, Sheet
from portfolios.reports.workbook.tables import Table, grid
from valuation.periods import in_words
from valuation.reserving.triangle import Triangle

BY_AGE = "Origin \\ age in months"

Row = dict[int, Cell]


@dataclass(frozen=True)
class Amounts:
    """Cumulative. Each of the `rows` has an origin's known cells, by the column of their age."""

    table: Table
    rows: list[Row]


def as_entered(sheet: Sheet, triangle: Triangle) -> Amounts:
    as_at = f", as at {in_words(triangle.as_at)}" if triangle.dated else ""
    what = "premium" if triangle.measure == "premium" else f"{triangle.measure} claims"
    sheet.section(f"{triangle.basis.capitalize()} {what}, as entered{as_at}")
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
        return Amounts(table, entered)
    sheet.section(f"Cumulative {what}", "A total that needs an unknown increment is unknown.")
    table, totals = grid(sheet, BY_AGE, triangle.origins, triangle.ages), [Row() for _ in entered]
    for row, column in np.argwhere(~np.isnan(triangle.cumulative())).tolist():
        increment = entered[row][column]
        totals[row][column] = table.put(row, column, totals[row][column - 1] + increment if column else increment)
    return Amounts(table, totals)


def in_proportion(sheet: Sheet, triangle: Triangle, gross: Amounts, ratios: Sequence[Cell]) -> Amounts:
    sheet.section("Cumulative paid claims", "There is no net paid triangle, so each is the gross times its ratio.")
    table = grid(sheet, BY_AGE, triangle.origins, triangle.ages)
    rows = [
        {column: table.put(row, column, amount * ratios[row]) for column, amount in amounts.items()}
        for row, amounts in enumerate(gross.rows)
    ]
    return Amounts(table, rows)
