"""A line's projected payments before adjustments, from whichever kind of data it has."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby

from portfolios.reports.workbook.development import Developed, still_to_come
from portfolios.reports.workbook.functions import IF, SPECK, SUM, ZERO, added, sum_of_rises
from portfolios.reports.workbook.patterns import TIME, Flows, Paid, implied_pattern, on_pattern, stored_pattern
from portfolios.reports.workbook.projection import Side
from portfolios.reports.workbook.reserves import Reserves
from portfolios.reports.workbook.sheets import Cell, Input, Section, Sheet
from portfolios.reports.workbook.sooner import paid_sooner
from portfolios.reports.workbook.tables import Table
from portfolios.reports.workbook.terms import Term
from portfolios.reports.workbook.triangles import Row
from valuation.discounting.cash_flows import payment_times
from valuation.inputs import Inputs
from valuation.periods import MONTHS_IN, Timing
from valuation.reserving.exposure import POLICY_MONTHS
from valuation.reserving.sources import PatternedReserve, TypedPayments


@dataclass(frozen=True)
class Projected:
    """`flows` are as at `as_at`. `newest` are those of the newest origin, and `pattern` is one of development."""

    sheet: Sheet
    flows: Flows
    as_at: date | None
    pattern: Paid | None = None
    side: Side | None = None
    newest: Flows = field(default_factory=dict)

    def development_pattern(self) -> Paid:
        if self.pattern:
            return self.pattern
        assert self.side, "The engine refuses unearned exposure that has nothing to be paid on."
        return implied_pattern(self.sheet, self.side.data.lead)


def as_entered(section: Section, data: TypedPayments | PatternedReserve, inputs: Inputs) -> Projected:
    sheet = _sheet(section)
    if isinstance(data, PatternedReserve):
        return _of_amounts(sheet, data, inputs)
    sheet.section("Payments, as entered")
    times = data.cash_flows(inputs.timing).times.tolist()
    amounts = Table(sheet, TIME, times, "years", totals=True).add("Payment", map(Input, data.amounts), summed=True)
    return Projected(sheet, dict(zip(times, amounts, strict=True)), inputs.valuation_date)


def _sheet(section: Section) -> Sheet:
    return section.sheet("payments", "projected payments")


def _of_amounts(sheet: Sheet, data: PatternedReserve, inputs: Inputs) -> Projected:
    sheet.section("Unpaid amounts, as entered")
    labels = ["Reserve" if each.age is None else f"At {each.age} months" for each in data.unpaid]
    amounts = Table(sheet, "Origin", labels).add("Unpaid", (Input(each.amount) for each in data.unpaid))
    paid, ages = stored_pattern(sheet, data.pattern), [each.age or 0 for each in data.unpaid]
    rows = on_pattern(sheet, paid, labels, list(zip(amounts, ages, strict=True)), inputs.timing)
    flows, _ = schedule(sheet, "Payments by origin and period", labels, rows)
    return Projected(sheet, flows, inputs.valuation_date, paid if data.pattern.kind == "development" else None)


def of_triangles(section: Section, side: Side, inputs: Inputs) -> Projected:
    layout, reserves = side.data.layout, side.reserves
    sheet, triangle, given, pattern = _sheet(section), layout.lead.triangle, layout.data.pattern, None
    if given:
        paid, by_age = stored_pattern(sheet, given), given.kind == "development"
        ages = (triangle.ages[0] - layout.lead.months_ahead[:, 0]).clip(0) * by_age
        unpaid = list(zip(reserves.unpaid, ages.tolist(), strict=True))
        rows, pattern = on_pattern(sheet, paid, triangle.origins, unpaid, inputs.timing), paid if by_age else None
    else:
        rows = _on_development(sheet, side.data.lead, reserves, inputs.timing)
    # A run-off pattern is of today's reserve, so it already allows for when the claims occurred.
    if (pattern or not given) and (times := layout.schedule.times.tolist()):
        months = POLICY_MONTHS if layout.exposure.underwriting else MONTHS_IN[triangle.grain]
        for row, share in side.data.earned.shares.items():
            rows[row] = paid_sooner(sheet, triangle.origins[row], rows[row], share, months, times)
    flows, newest = schedule(sheet, "Payments by origin and calendar period", triangle.origins, rows)
    as_at = triangle.as_at if triangle.dated else inputs.valuation_date
    return Projected(sheet, flows, as_at, pattern, side, newest)


def _on_development(sheet: Sheet, lead: Developed, reserves: Reserves, timing: Timing) -> list[Flows]:
    """What was due before the latest diagonal falls in the first period."""
    ladder, increments = lead.ladder, still_to_come(lead)
    first = float(payment_times(ladder.period, ladder.period, timing))
    due = list(map(_by_time, increments, ladder.payment_times(timing).tolist()))
    if reserves.chosen is None:
        rows = [
            {time: latest * added(map(_sum, runs)) for time, runs in its.items()}
            for latest, its in zip(reserves.latest, due, strict=True)
        ]
        return rows if any(rows) else [{first: ZERO} for _ in rows]
    rows = []
    for its, (rises_only, scale, at_once) in zip(due, _timing(sheet, lead, reserves, increments), strict=True):
        flows = {
            time: scale * IF(rises_only.equals(1), added(map(_rises, runs)), added(map(_sum, runs)))
            for time, runs in its.items()
        }
        rows.append(flows | {first: flows[first] + at_once if first in flows else at_once})
    return rows


def _timing(sheet: Sheet, lead: Developed, reserves: Reserves, increments: list[Row]) -> list[tuple[Cell, Cell, Cell]]:
    """By origin: whether its rises alone time it, what multiplies its increments, and what it pays at once."""
    sheet.section(
        "Timing of each reserve",
        "A reserve is spread over its origin's remaining paid development, or over the rises alone where the falls "
        "would swamp them. With no development left, it is paid in the first period.",
    )
    table, cells = Table(sheet, "Origin", lead.ladder.triangle.origins), [list(row.values()) for row in increments]
    plain = [flag.equals(1) for flag in reserves.chosen.on_ladder] if reserves.chosen else []
    whole = table.add("Development left", (_sum(row) if row else ZERO for row in cells), "factor")
    rises = table.add("Its rises", (_rises(row) if row else ZERO for row in cells), "factor")
    swamped = (IF(its, 0, IF(2 * up > 3 * net, 1, 0)) for its, up, net in zip(plain, rises, whole, strict=True))
    flags = table.add("Rises alone", swamped, "count")
    spread = table.add("Spread over", map(IF, (flag.equals(1) for flag in flags), rises, whole), "factor")
    rows = list(zip(plain, reserves.latest, reserves.unpaid, spread, strict=True))
    scales = table.add(
        "Multiplier", (IF(its, paid, IF(over > SPECK, unpaid / over, 0)) for its, paid, unpaid, over in rows)
    )
    at_once = table.add("Paid at once", (IF(its, 0, IF(over > SPECK, 0, unpaid)) for its, _, unpaid, over in rows))
    return list(zip(flags, scales, at_once, strict=True))


def _by_time(increments: Row, times: list[float]) -> dict[float, list[list[Cell]]]:
    """The runs of neighbouring cells that are paid at each time."""
    found: dict[float, list[list[Cell]]] = {}
    for time, columns in groupby(increments, key=times.__getitem__):
        found.setdefault(time, []).append([increments[column] for column in columns])
    return found


def _sum(cells: list[Cell]) -> Term:
    return cells[0] if len(cells) == 1 else SUM(cells[0].to(cells[-1]))


def _rises(cells: list[Cell]) -> Term:
    return sum_of_rises(cells[0].to(cells[-1]))


def schedule(sheet: Sheet, title: str, labels: Sequence[str], rows: list[Flows]) -> tuple[Flows, Flows]:
    """Lay out payments by origin and time. Gives their totals, and those of the last origin."""
    sheet.section(title)
    table = Table(sheet, "Origin \\ years to payment", labels, totals=True)
    times = sorted({time for row in rows for time in row})
    columns = {time: table.add(time, (row.get(time) for row in rows), summed=True) for time in times}
    first, last = columns[times[0]], columns[times[-1]]
    table.add("Total", (SUM(start.to(end)) for start, end in zip(first, last, strict=True)), summed=True)
    return {time: column.total for time, column in columns.items()}, {time: columns[time][-1] for time in rows[-1]}
