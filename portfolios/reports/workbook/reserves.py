"""Each origin's reserve and IBNR, beside the run's."""

from dataclasses import dataclass

from portfolios.reports.workbook.development import Developed
from portfolios.reports.workbook.sheets import Sheet, Stored
from portfolios.reports.workbook.tables import Cells, Table
from portfolios.reports.workbook.ultimates import Chosen
from valuation.reserving.report import Reserve


@dataclass(frozen=True)
class Reserves:
    """By origin. Nothing is `chosen` where every origin is on the plain chain ladder."""

    latest: Cells
    ultimates: Cells
    unpaid: Cells
    ibnr: Cells | None
    chosen: Chosen | None


def reserves_of(
    sheet: Sheet, lead: Developed, incurred: Developed | None, chosen: Chosen | None, stored: Reserve
) -> Reserves:
    sheet.section("Reserves, before adjustments", "The reserve is the ultimate less the latest amount.")
    origins = lead.ladder.triangle.origins
    table = Table(sheet, "Origin", origins, totals=True)
    latest = table.add(f"Latest {stored.measure}", lead.latest, summed=True)
    factors = table.add("CDF", map(lead.factor, range(len(origins))), "factor")
    by_ladder = [amount * factor for amount, factor in zip(latest, factors, strict=True)]
    ultimates = table.add("Ultimate", chosen.ultimates if chosen else by_ladder, summed=True)
    unpaid = table.add("Reserve", (whole - paid for whole, paid in zip(ultimates, latest, strict=True)), summed=True)
    in_run = table.add("Reserve in the run", (Stored(each.reserve) for each in stored.origins), summed=True)
    table.add("Difference", (live - its for live, its in zip(unpaid, in_run, strict=True)), summed=True)
    ibnr = _ibnr(table, ultimates, lead, incurred) if incurred else None
    if stored.mack_se is not None:
        table.add("Mack's standard error", (Stored(each.mack_se) for each in stored.origins))
        sheet.figure("Mack's standard error of the total", Stored(stored.mack_se))
    return Reserves(latest, ultimates, unpaid, ibnr, chosen)


def _ibnr(table: Table, ultimates: Cells, lead: Developed, incurred: Developed) -> Cells:
    """An origin that has no incurred amount has none."""
    rows = zip(ultimates, incurred.rows_of(lead.ladder), strict=True)
    ibnr = (whole - incurred.latest[row] if incurred.is_known(row) else None for whole, row in rows)
    return table.add("IBNR", ibnr, summed=True)
