"""The cells behind an amount, and the amounts that are most often traced, as tables."""

import math

from portfolios.books.grid.tables import decimals_in
from portfolios.books.models import DataVersion
from portfolios.tracing.lineage import Held
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import number
from valuation.reading.tracing.trace import Trace
from valuation.reserving.places import Place
from valuation.reserving.triangle import Triangle


def latest_amounts(version: DataVersion, triangle: Triangle) -> Table:
    rows: list[Row] = []
    for origin, column, amount in zip(triangle.origins, triangle.latest_columns(), triangle.latest(), strict=True):
        if column >= 0:
            held = Held(version, triangle, Place(origin=origin, age=triangle.ages[column]))
            rows.append([origin, held.place.age, Cell(amount, link=held.address)])
    columns = [Column("Origin", "text"), Column("Age in months", "count"), Column("To date")]
    note = "Choose an amount to see where it came from."
    return Table("Latest amounts", columns, rows, [["Total", "", triangle.latest().sum()]], decimals_in(triangle), note)


def decimals_for_cells(trace: Trace | None, triangle: Triangle) -> int:
    """Pennies may add up to whole amounts."""
    pennies = trace and any(not cell.amount.is_integer() for cell in trace.cells)
    return max(decimals_in(triangle), 2 if pennies else 0)


def cited_cells(trace: Trace, decimals: int) -> Table:
    columns = [
        Column("Cell", "text"),
        Column("In the file", note=trace.column),
        Column("Counts as"),
        *(Column(heading, "text") for heading in trace.headings),
    ]
    rows: list[Row] = [[cell.address, cell.text, cell.amount, *cell.labels] for cell in trace.cells]
    sums, note = {"Total": trace.total}, ""
    if others := trace.count - len(rows):
        here = math.fsum(cell.amount for cell in trace.cells)
        sums = {"This page": here, f"The other {number(others)}": trace.total - here} | sums
        note = f"These are {number(trace.skipped + 1)} to {number(trace.skipped + len(rows))} of {number(trace.count)}."
    totals: list[Row] = [[label, "", amount, *[""] * len(trace.headings)] for label, amount in sums.items()]
    return Table("Rows of the file" if trace.column else "Cells of the file", columns, rows, totals, decimals, note)
