"""Each origin's ultimate and reserve, by the method chosen for it."""

import math
from dataclasses import dataclass
from functools import cached_property

from portfolios.reports.workbook.development import Developed
from portfolios.reports.workbook.functions import ABS, IF, ISNUMBER, NA, SUM, SUMPRODUCT, added, given_or
from portfolios.reports.workbook.sheets import Cell, Input, Section, Sheet, Stored
from portfolios.reports.workbook.tables import Cells, Table
from portfolios.reports.workbook.terms import Term
from valuation.reserving.report import Reserve
from valuation.reserving.selections import ORIGIN_METHODS, OriginMethod
from valuation.reserving.ultimates import Ultimates

_NONE, _ROUNDING = "none", 1e-9


@dataclass(frozen=True)
class Reserves:
    """By origin. `on_ladder` is 1 for an origin on its own triangle's chain ladder, and is absent where all are."""

    latest: Cells
    ultimates: Cells
    unpaid: Cells
    on_ladder: Cells | None


def reserves_of(section: Section, chosen: Ultimates, ladders: dict[str, Developed], stored: Reserve) -> Reserves:
    sheet, lead = section.sheet("reserve", "ultimates and reserves"), ladders[chosen.lead.triangle.measure]
    origins = chosen.lead.triangle.origins
    selected = None if chosen.on_lead_ladder.all() else _Choices(sheet, chosen, ladders).selected()
    sheet.section("Reserves, before adjustments", "The reserve is the ultimate less the latest amount.")
    table = Table(sheet, "Origin", origins, totals=True)
    latest = table.add(f"Latest {stored.measure}", lead.latest, summed=True)
    factors = table.add("Factor to ultimate", map(lead.factor, range(len(origins))), "factor")
    by_ladder = [amount * factor for amount, factor in zip(latest, factors, strict=True)]
    ultimates = table.add("Ultimate", selected[0] if selected else by_ladder, summed=True)
    unpaid = table.add("Reserve", (whole - paid for whole, paid in zip(ultimates, latest, strict=True)), summed=True)
    in_run = table.add("Reserve in the run", (Stored(each.reserve) for each in stored.origins), summed=True)
    table.add("Difference", (live - its for live, its in zip(unpaid, in_run, strict=True)), summed=True)
    if stored.mack_se is not None:
        table.add("Mack's standard error", (Stored(each.mack_se) for each in stored.origins))
        sheet.figure("Mack's standard error of the total", Stored(stored.mack_se))
    return Reserves(latest, ultimates, unpaid, selected[1] if selected else None)


class _Choices:
    """The ultimates of every method that some origin uses, and the weights on them."""

    def __init__(self, sheet: Sheet, chosen: Ultimates, ladders: dict[str, Developed]) -> None:
        self.sheet, self.chosen, self.ladders, self.origins = sheet, chosen, ladders, chosen.lead.triangle.origins
        used = {chosen.own_method, *(method for weights in chosen.weights for method in weights)}
        self.methods = [method for method in ORIGIN_METHODS if method in used]

    def selected(self) -> tuple[Cells, Cells]:
        """The ultimates, and which of them are the chain ladder's alone."""
        by_method = {method: self._ultimates(method) for method in self.methods}
        self.sheet.section("Selection", "The weights must make 100%. A typed ultimate replaces them.")
        table, chosen = Table(self.sheet, "Origin", self.origins), self.chosen
        weights = {
            method: table.add(ORIGIN_METHODS[method], (Input(its.get(method, 0)) for its in chosen.weights), "percent")
            for method in self.methods
        }
        typed = table.add(
            "Typed ultimate", (Input(own.ultimate.amount if own.ultimate else None) for own in chosen.choices)
        )
        weighted = [
            added(IF(weights[each][row] > 0, weights[each][row] * by_method[each][row], 0) for each in self.methods)
            for row in range(len(typed))
        ]
        sums = (
            SUM(first.to(last)) for first, last in zip(weights[self.methods[0]], weights[self.methods[-1]], strict=True)
        )
        wholes = zip(
            typed,
            table.add("Sum of the weights", sums, "percent"),
            table.add("Weighted ultimate", weighted),
            strict=True,
        )
        selected = (given_or(own, IF(ABS(whole - 1) > _ROUNDING, NA, amount)) for own, whole, amount in wholes)
        ultimates = table.add("Selected ultimate", selected)
        alone = zip(typed, weights[chosen.own_method], strict=True)
        flags = (IF(ISNUMBER(own), 0, IF(weight.equals(1), 1, 0)) for own, weight in alone)
        for origin, own in zip(self.origins, chosen.choices, strict=True):
            if own.ultimate:
                self.sheet.note(f"{origin}: Typed. {own.ultimate.reason}")
        return ultimates, table.add("Chain ladder alone", flags, "count")

    @cached_property
    def _exposure(self) -> tuple[Cells, Cells]:
        self.sheet.section("Premiums")
        table = Table(self.sheet, "Origin", self.origins)
        premiums, loss_ratios = (
            [Input(None if math.isnan(each) else each) for each in figures.tolist()]
            for figures in (self.chosen.premiums, self.chosen.loss_ratios)
        )
        return table.add("Premium", premiums), table.add("Expected loss ratio", loss_ratios, "percent")

    def _ultimates(self, method: OriginMethod) -> Cells:
        measure, _, name = method.partition("_")
        premiums, loss_ratios = (Cells(), Cells()) if name == "chain_ladder" else self._exposure
        self.sheet.section(ORIGIN_METHODS[method])
        table = Table(self.sheet, "Origin", self.origins)
        if method == "expected_loss":
            return table.add("Ultimate", map(_product, premiums, loss_ratios))
        latest, factors = self._position(table, self.ladders[measure])
        if name == "chain_ladder":
            found = zip(latest, factors, strict=True)
            return table.add("Ultimate", (_NONE if paid.value is None else paid * given_or(f, 1) for paid, f in found))
        known = (_NONE if f.value is None else IF(f > 0, 1 / f, _NONE) for f in factors)
        shares = table.add("Share developed", known, "percent")
        if name == "cape_cod":
            loss_ratios = Cells([self._cape_cod(table, premiums, latest, shares)] * len(shares))
        expected = table.add("Expected loss", map(_product, premiums, loss_ratios))
        rows = zip(latest, expected, shares, strict=True)
        return table.add("Ultimate", (_or_none(paid + loss * (1 - share)) for paid, loss, share in rows))

    def _position(self, table: Table, development: Developed) -> tuple[Cells, Cells]:
        """The latest amounts and their factors, in the lead's order. Blank where a triangle has neither."""
        ladder = development.ladder
        places = {start: row for row, start in enumerate(ladder.triangle.starts)}
        rows = [places.get(start) for start in self.chosen.lead.triangle.starts]
        factors = (None if row is None or ladder.latest_columns[row] < 0 else development.factor(row) for row in rows)
        latest = table.add("Latest", (None if row is None else development.latest[row] for row in rows))
        return latest, table.add("Factor to ultimate", factors, "factor")

    def _cape_cod(self, table: Table, premiums: Cells, latest: Cells, shares: Cells) -> Cell:
        used_up = table.add("Premium used up", map(_product, premiums, shares))
        counted = table.add("Counted", (IF(ISNUMBER(each), 1, 0) for each in used_up), "count")
        ratio = IF(SUM(used_up.all) > 0, SUMPRODUCT(counted.all, latest.all) / SUM(used_up.all), NA)
        return self.sheet.figure("Cape Cod loss ratio", ratio, "percent")


def _product(one: Cell, other: Cell) -> Term:
    return IF(ISNUMBER(one), IF(ISNUMBER(other), one * other, _NONE), _NONE)


def _or_none(term: Term) -> Term:
    return IF(ISNUMBER(term), term, _NONE)
