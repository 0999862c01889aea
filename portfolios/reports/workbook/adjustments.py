"""From projected payments, through each adjustment, to the gross and the net cash flows."""

import math
from dataclasses import dataclass
from datetime import date

from portfolios.reports.workbook.assumptions import LineAssumptions, Prices
from portfolios.reports.workbook.functions import ABS, IF, MAX, ONE, SPECK, SUMPRODUCT, ZERO, added
from portfolios.reports.workbook.patterns import TIME, Flows, on_pattern
from portfolios.reports.workbook.payments import Projected, schedule
from portfolios.reports.workbook.reserves import Reserves
from portfolios.reports.workbook.sheets import Cell, Sheet
from portfolios.reports.workbook.tables import Cells, Table
from portfolios.reports.workbook.terms import Term
from valuation.periods import Timing, months_ended
from valuation.reserving.adjustments import Adjustments
from valuation.reserving.best_estimate import EARNED_SHARE, PROJECTED, UNEARNED


@dataclass(frozen=True)
class Adjusted:
    """`claims` are the `payments` before the handling expense, which reinsurers do not pay."""

    claims: Flows
    payments: Flows


def adjusted(found: Projected, assumed: LineAssumptions, timing: Timing, gross: Projected | None = None) -> Adjusted:
    """With `gross`, `found` is from the net triangle."""
    if assumed.line.adjustments == Adjustments():
        return Adjusted(found.flows, found.flows)
    sheet, given, steps = found.sheet, assumed.given, {PROJECTED: found.flows}
    if "earned_share" in given and found.side and not found.side.data.layout.data.earning:
        steps[EARNED_SHARE] = _not_yet_earned(found, found.side.reserves, given["earned_share"])
    if "unearned_premium" in given:
        steps[UNEARNED] = _unearned(found, assumed, timing, gross)
    sheet.section("Adjustments", "They apply from left to right.")
    times = sorted({time for flows in steps.values() for time in flows})
    table = Table(sheet, TIME, times, "years", totals=True)
    parts = [table.add(label, map(flows.get, times), summed=True) for label, flows in steps.items()]
    if assumed.prices:
        index = table.add("Price index", (_index(assumed.prices, found.as_at, t) for t in table.labels), "factor")
        excess = (amount * (its - 1) for amount, its in zip(_rows_added(parts), index, strict=True))
        parts.append(table.add("Future inflation", excess, summed=True))
    if assumed.scenarios:
        parts = _loaded(table, table.add("Before ENID loadings", _rows_added(parts), summed=True), assumed)
    claims = payments = table.add("Claims", _rows_added(parts), summed=True)
    if "handling_expense" in given and gross is None:
        expense = table.add(
            "Claims handling expense", (each * given["handling_expense"] for each in claims), summed=True
        )
        payments = table.add("Gross payments", _rows_added([claims, expense]), summed=True)
    return Adjusted(dict(zip(times, claims, strict=True)), dict(zip(times, payments, strict=True)))


def _rows_added(columns: list[Cells]) -> list[Term]:
    return [added(row) for row in zip(*columns, strict=True)]


def _not_yet_earned(found: Projected, reserves: Reserves, share: Cell) -> Flows:
    """Inputs of formats 1 and 2 project the whole origin, and take the share off afterwards."""
    unpaid, ultimate = reserves.unpaid[-1], reserves.ultimates[-1]
    found.sheet.section(EARNED_SHARE, "The unearned part of the newest ultimate comes out of that origin's payments.")
    taken = found.sheet.figure(
        "Share of them taken out", IF(unpaid.equals(0), 0, (1 - share) * ultimate / unpaid), "rate"
    )
    return {time: -taken * amount for time, amount in found.newest.items()}


def _unearned(found: Projected, assumed: LineAssumptions, timing: Timing, gross: Projected | None) -> Flows:
    sheet, loss = found.sheet, assumed.given["unearned_premium"] * assumed.given["unearned_loss_ratio"]
    sheet.section(UNEARNED, "One more origin, which starts at the valuation date.")
    if gross and gross.side and found.side:
        whole, kept = gross.side.reserves.ultimates.total, found.side.reserves.ultimates.total
        loss *= sheet.figure("Net share of the ultimates", IF(whole > 0, MAX(kept / whole, 0), 1), "percent")
    expected = sheet.figure("Expected loss", loss)
    rows = on_pattern(sheet, found.development_pattern(), [UNEARNED], [(expected, 0)], timing)
    return schedule(sheet, "Payments on the unearned exposure", [UNEARNED], rows)[0]


def _index(prices: Prices, as_at: date | None, time: Cell) -> Term:
    """Prices at `time` over those of today. They stand still before the first year."""
    start = months_ended(as_at) / 12 - prices.inflation.first_year if as_at else 0.0

    def level(ahead: Cell | None) -> Term:
        years = start + (ahead.value if ahead else 0)
        if years <= 0:
            return ONE
        year = min(math.floor(years), len(prices.rates) - 1)
        into = round(start - year, 13)
        return prices.index[year] * (1 + prices.rates[year]) ** (_shifted(ahead, into) if ahead else into)

    return level(time) / level(None) if start > 0 else level(time)


def _shifted(time: Cell, years: float) -> Term:
    return time + years if years > 0 else time - abs(years) if years else time


def _loaded(table: Table, base: Cells, assumed: LineAssumptions) -> list[Cells]:
    sheet, parts = table.sheet, [base]
    for loading, (probabilities, effects) in zip(assumed.line.adjustments.loadings, assumed.scenarios, strict=True):
        label = f"Loading: {loading.name}"
        sheet.section(label)
        if loading.on_inflation:
            effects = _as_shares(sheet, effects, base, table.labels)
        share = sheet.figure("Expected share of the reserve", SUMPRODUCT(probabilities.all, effects.all), "rate")
        parts.append(table.add(label, (amount * share for amount in base), summed=True))
    return parts


def _as_shares(sheet: Sheet, effects: Cells, amounts: Cells, times: Cells) -> Cells:
    """Changes in yearly inflation, valued on the payments."""
    table = Table(sheet, "Scenario", range(1, len(effects) + 1), "count")
    has_total = ABS(amounts.total) > SPECK * ABS(MAX(amounts.all))
    inflated = (SUMPRODUCT(amounts.all, (1 + effect) ** times.all) for effect in effects)
    return table.add("Share of the reserve", (IF(has_total, each / amounts.total - 1, 0) for each in inflated), "rate")


def net_of(sheet: Sheet, gross: Adjusted, net: Adjusted | None, assumed: LineAssumptions) -> Flows:
    """`net` is from a net triangle. Without one, the recoveries are a share of the claims."""
    sheet.section("Reinsurance", "Net = gross − recoveries × (1 − bad debt). Recoveries never include the expense.")
    times = sorted({*gross.claims, *(net.claims if net else ())})
    table = Table(sheet, TIME, times, "years", totals=True)

    def column(heading: str, flows: Flows) -> Cells:
        return table.add(heading, (flows.get(time, ZERO) for time in times), summed=True)

    payments, claims = column("Gross payments", gross.payments), column("Gross claims", gross.claims)
    if net:
        ceded = [whole - kept for whole, kept in zip(claims, column("Net claims", net.claims), strict=True)]
    else:
        ceded = [whole * assumed.given["ceded_share"] for whole in claims]
    recoveries = table.add("Recoveries", ceded, summed=True)
    lost = table.add("Bad debt", (each * assumed.given["bad_debt"] for each in recoveries), summed=True)
    kept = (paid - recovered + bad for paid, recovered, bad in zip(payments, recoveries, lost, strict=True))
    return dict(zip(times, table.add("Net payments", kept, summed=True), strict=True))
