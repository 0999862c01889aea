"""A triangle, and its changes since an earlier version, as tables to read."""

from dataclasses import dataclass

import numpy as np

from portfolios.books.models import DataVersion, Line
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import decimals_for, listed, number
from valuation.periods import in_words
from valuation.reserving.changes import changed_cells, share_an_age
from valuation.reserving.triangle import QUANTITIES, Triangle

_MOST_SHOWN = 130
_MOST_CHANGES = 500


@dataclass(frozen=True)
class Changes:
    since: DataVersion
    count: int
    table: Table
    comparable: bool


def changes_since(version: DataVersion, triangle: Triangle) -> Changes:
    old = version.triangle()
    cells = changed_cells(old, triangle) if (comparable := share_an_age(old, triangle)) else []
    rows = [(cell.origin, cell.age, cell.before, cell.after, cell.change) for cell in cells[:_MOST_CHANGES]]
    columns = [Column("Origin", "text"), Column("Age", "count"), Column("Before"), Column("Now"), Column("Change")]
    note = "Cumulative amounts. A dash is a cell that is unknown or absent."
    if len(cells) > _MOST_CHANGES:
        note += f" These are the first {_MOST_CHANGES}."
    decimals = max(decimals_in(old), decimals_in(triangle))
    return Changes(version, len(cells), Table("Changed cells", columns, rows, decimals=decimals, note=note), comparable)


def set_table(line: Line) -> Table | None:
    """The latest totals of each triangle in use, with a way to each. One triangle alone needs no table."""
    versions = line.current_versions()
    if len(versions) < 2:
        return None
    held = [each for each in QUANTITIES if any(version.quantity == each for version in versions.values())]
    totals = {kind: float(version.triangle().latest().sum()) for kind, version in versions.items()}
    newest = max((version.as_at for version in versions.values() if version.as_at), default=None)

    def cell(kind: str) -> Cell:
        return Cell(totals[kind], link=versions[kind].grid_address()) if kind in versions else Cell(None)

    sides = sorted({version.is_net for version in versions.values()})
    rows = [["Net" if net else "Gross", *(cell(DataVersion.kind_of(net, each)) for each in held)] for net in sides]
    columns = [Column(QUANTITIES[each], "count" if each.endswith("count") else "amount") for each in held]
    note = f"Totals to date{f' at {in_words(newest)}' if newest else ''}, in {line.money}. Choose one to open it."
    if behind := [version for version in versions.values() if version.as_at and version.as_at != newest]:
        note += f" Not up to that date: {listed([version.words for version in behind], len(behind))}."
    decimals = decimals_for(max(map(abs, totals.values())))
    return Table("The line's triangles", [Column("Basis", "text"), *columns], rows, decimals=decimals, note=note)


def triangle_table(triangle: Triangle, title: str) -> Table:
    """On the basis on which it was given, so that it can be checked against its source cell by cell."""
    ages, future, latest = triangle.ages[:_MOST_SHOWN], triangle.future(), triangle.latest()
    exposure = [Column("Premium")] if triangle.exposure else []
    columns = [
        Column("Origin", "text"),
        Column("To date"),
        *exposure,
        *(Column(str(age), group="Age in months") for age in ages),
    ]
    rows = [
        [origin, latest[row], *([triangle.exposure[row]] if triangle.exposure else [])]
        + [_cell(triangle.amounts[row][column], future[row, column]) for column in range(len(ages))]
        for row, origin in enumerate(triangle.origins[:_MOST_SHOWN])
    ]
    total: Row = ["Total", float(latest.sum()), *[""] * (len(columns) - 2)]
    measure = QUANTITIES[triangle.measure].lower()
    note = f"{triangle.basis.capitalize()} {measure}. Shaded cells are in the future; ? is unknown."
    if max(len(triangle.origins), len(triangle.ages)) > _MOST_SHOWN:
        note += f" The first {number(_MOST_SHOWN)} origins and ages are shown; the total is of all."
    return Table(title, columns, rows, [total], decimals_in(triangle), note)


def _cell(amount: float | None, future: bool) -> Cell:
    return Cell("", style="future") if future else Cell("?" if amount is None else amount)


def decimals_in(triangle: Triangle) -> int:
    """The fewest decimals, up to three, that show every amount as it was given."""
    amounts = np.nan_to_num(np.array(triangle.amounts, dtype=float))
    return next((places for places in range(3) if np.allclose(amounts, amounts.round(places), 1e-12, 1e-9)), 3)
