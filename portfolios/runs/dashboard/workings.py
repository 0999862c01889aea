"""A line's workings, step by step: discounting, and each margin."""

from dataclasses import dataclass

from portfolios.pages.tables import Column, Row, Table
from valuation.workings import Workings


@dataclass(frozen=True)
class Step:
    key: str
    name: str
    summary: str
    workings: Workings | None
    tables: list[Table]


def step(key: str, name: str, summary: str, workings: Workings | None, decimals: int) -> Step:
    tables = [_by_year(f"{name}, period by period", workings, decimals)] if workings and workings.table else []
    return Step(key, name, summary, workings, tables)


def _by_year(title: str, workings: Workings, decimals: int) -> Table:
    columns = [Column(series.label, series.kind, series.formula) for series in workings.table]
    rows = list(zip(*(series.values for series in workings.table), strict=True))
    totals: Row = ["Total", *("" if series.total is None else series.total for series in workings.table[1:])]
    return Table(title, columns, rows, [totals], decimals, workings.note)
