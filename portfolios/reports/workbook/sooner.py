"""The claims of a part-earned origin occurred earlier than a whole origin's do, and are paid that much sooner."""

from collections.abc import Sequence
from itertools import pairwise

from portfolios.reports.workbook.functions import LOOKUP, MAX, ONE, ZERO, sum_where
from portfolios.reports.workbook.patterns import TIME, Flows
from portfolios.reports.workbook.sheets import Cell, Sheet
from portfolios.reports.workbook.tables import Table


def paid_sooner(sheet: Sheet, origin: str, flows: Flows, share: Cell, months: int, times: Sequence[float]) -> Flows:
    """`months` is the period over which a whole origin's claims occur. `times` are all those at which the line pays."""
    sheet.section(
        f"Origin {origin}, paid sooner",
        "Each payment is brought forward, and split between the times on either side so that it keeps its mean date. "
        "None falls before the first.",
    )
    years = sheet.figure("Years sooner", (1 - share) / 2 * months / 12, "years", f"(1 − e) ÷ 2 of {months} months.")
    table = Table(sheet, TIME, times, "years", totals=True)
    due, places = table.labels, table.add("Place", range(1, len(times) + 1), "count")
    gaps = table.add("Years to the next", [*(later - earlier for earlier, later in pairwise(due)), ONE], "years")
    amounts = table.add("As for a whole origin", (flows.get(time, ZERO) for time in times), summed=True)
    moved = table.add("Brought forward to", (MAX(time - years, due[0]) for time in due), "years")
    before = table.add("The place before that", (LOOKUP(time, due.all, places.all) for time in moved), "count")
    beyond = ((time - LOOKUP(time, due.all, due.all)) / LOOKUP(time, due.all, gaps.all) for time in moved)
    later = table.add("Paid at the next place", (a * b for a, b in zip(amounts, beyond, strict=True)), summed=True)
    earlier = table.add("Paid at that place", (a - b for a, b in zip(amounts, later, strict=True)), summed=True)
    paid = (sum_where(before.all, place, earlier.all) + sum_where(before.all, place - 1, later.all) for place in places)
    return flows | dict(zip(times, table.add("Payment", paid, summed=True), strict=True))
