"""A line's workings, step by step: reserve, discounting, and each margin."""

from dataclasses import dataclass

from portfolios.pages.tables import Column, Row, Table
from valuation.results import Reserve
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


def reserve_step(reserve: Reserve, decimals: int) -> Step:
    summary = "The volume-weighted chain ladder. Each origin is projected from its own latest known age."
    return Step("reserve", "Reserve", summary, None, [_by_origin(reserve, decimals), _factors(reserve)])


def _by_year(title: str, workings: Workings, decimals: int) -> Table:
    columns = [Column(series.label, series.kind, series.formula) for series in workings.table]
    rows = list(zip(*(series.values for series in workings.table), strict=True))
    totals: Row = ["Total", *("" if series.total is None else series.total for series in workings.table[1:])]
    return Table(title, columns, rows, [totals], decimals, workings.note)


def _by_origin(reserve: Reserve, decimals: int) -> Table:
    columns = [
        Column("Origin", "text"),
        Column("Age", "count", "months"),
        Column("Latest"),
        Column("Factor to ultimate", "factor"),
        Column("Ultimate"),
        Column("Reserve"),
    ]
    rows: list[Row] = [[o.origin, o.age, o.latest, o.to_ultimate, o.ultimate, o.reserve] for o in reserve.origins]
    total: Row = ["Total", "", reserve.latest, "", reserve.latest + reserve.total, reserve.total]
    return Table("Reserve by origin", columns, rows, [total], decimals)


def _factors(reserve: Reserve) -> Table:
    steps = (f"{start}–{end}" for start, end in zip(reserve.ages, reserve.ages[1:], strict=False))
    columns = [Column("Months", "text"), *(Column(label, "factor") for label in steps)]
    return Table("Development factors", columns, [["Factor", *reserve.factors]])
