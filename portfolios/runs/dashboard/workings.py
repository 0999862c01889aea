"""Workings as a table."""

from valuation.exhibits.tables import Column, Row, Table
from valuation.workings import Workings


def by_period(name: str, workings: Workings, decimals: int) -> Table:
    columns = [Column(series.label, series.kind, series.formula) for series in workings.table]
    rows = list(zip(*(series.values for series in workings.table), strict=True))
    totals: Row = ["Total", *("" if series.total is None else series.total for series in workings.table[1:])]
    summed = any(series.total is not None for series in workings.table)
    return Table(f"{name}, period by period", columns, rows, [totals] if summed else [], decimals, workings.note)
