"""The payments of a line that has no triangle, as a table and a chart."""

from itertools import zip_longest
from typing import Any

from portfolios.assumptions.exhibits import PERIOD_NAMES, counted, period_axis
from portfolios.books.models import DataVersion, Line
from portfolios.pages.charts import Chart, axis
from valuation.exhibits.tables import Column, Table
from valuation.formatting import decimals_for, number
from valuation.reserving.sources import PatternedReserve


def payments_exhibit(version: DataVersion, line: Line) -> dict[str, Any]:
    if version.kind == DataVersion.Kind.CASH_FLOWS:
        payments = version.typed_payments()
        return _by_period(list(payments.amounts), payments.grain, line)
    reserve = version.patterned_reserve()
    exhibit = _by_period(_spread(reserve), reserve.pattern.grain, line)
    if reserve.pattern.kind == "development":
        rows = [(str(unpaid.age), unpaid.amount) for unpaid in reserve.unpaid]
        columns = [Column("Age in months", "text"), Column("Unpaid")]
        exhibit["unpaid"] = Table("Unpaid by age", columns, rows, decimals=exhibit["table"].decimals)
    return exhibit


def _spread(reserve: PatternedReserve) -> list[float]:
    by_origin = (unpaid.amount * reserve.pattern.remaining(unpaid.age or 0) for unpaid in reserve.unpaid)
    return [float(sum(period)) for period in zip_longest(*by_origin, fillvalue=0.0)]


def _by_period(amounts: list[float], grain: str, line: Line) -> dict[str, Any]:
    period, periods, total = PERIOD_NAMES[grain], list(range(1, len(amounts) + 1)), sum(amounts)
    decimals = decimals_for(total) if line.portfolio.decimals is None else line.portfolio.decimals
    summary = f"{number(total, decimals)} over {counted(len(amounts), period.lower())}"
    rows = list(zip(map(str, periods), amounts, strict=True))
    table = Table("Payments", [Column(period, "text"), Column("Undiscounted")], rows, [("Total", total)], decimals)
    layout = {
        "xaxis": period_axis(f"{period} after the valuation date", len(periods)),
        "yaxis": axis(line.money, tickformat=",~f", hoverformat=f",.{decimals}f"),
    }
    chart = Chart(f"Payments by {period.lower()}", summary, [{"type": "bar", "x": periods, "y": amounts}], layout, 240)
    return {"summary": summary, "table": table, "chart": chart}
