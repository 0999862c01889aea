"""Each origin's ultimate, of claims incurred, by the method chosen for it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from portfolios.reports.workbook.development import Developed
from portfolios.reports.workbook.exposure import Earned
from portfolios.reports.workbook.following import Selected
from portfolios.reports.workbook.functions import ABS, IF, ISNUMBER, MIN, NA, NONE, SUM, SUMPRODUCT, added, given_or
from portfolios.reports.workbook.sheets import Cell, Content, Sheet
from portfolios.reports.workbook.tables import Cells, Table
from portfolios.reports.workbook.terms import Term
from valuation.reserving.selections import ORIGIN_METHODS, OriginMethod
from valuation.reserving.ultimates import Ultimates

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Chosen:
    """By origin. `on_ladder` is 1 for one that is wholly earned and on its own triangle's chain ladder alone."""

    ultimates: Cells
    typed: Cells
    on_ladder: Sequence[Term]


class Choices:
    """The ultimates of every method that some origin uses, and the weights on them."""

    def __init__(
        self, sheet: Sheet, layout: Ultimates, ladders: dict[str, Developed], earned: Earned, selected: Selected
    ) -> None:
        self.sheet, self.layout, self.ladders, self.earned, self.selected = sheet, layout, ladders, earned, selected
        self.origins = layout.lead.triangle.origins
        self.methods = [method for method in ORIGIN_METHODS if method in {layout.own_method, *layout.methods}]

    def chosen(self, typed_ultimates: Sequence[Content]) -> Chosen:
        by_method = {method: self._ultimates(method) for method in self.methods}
        self.sheet.section(
            "Selection", "The weights must make 100%. A manual ultimate replaces them, and is not scaled."
        )
        table = Table(self.sheet, "Origin", self.origins)
        weights = {
            method: self.selected.column(
                table, ORIGIN_METHODS[method], (its.get(method, 0) for its in self.layout.weights), "percent"
            )
            for method in self.methods
        }
        typed = table.add("Manual ultimate", typed_ultimates)
        weighted = [
            added(IF(weights[each][row] > 0, weights[each][row] * by_method[each][row], 0) for each in self.methods)
            for row in range(len(typed))
        ]
        ends = zip(weights[self.methods[0]], weights[self.methods[-1]], strict=True)
        sums = table.add("Sum of the weights", (SUM(first.to(last)) for first, last in ends), "percent")
        wholes = zip(typed, sums, table.add("Weighted ultimate", weighted), strict=True)
        selected = (given_or(own, IF(ABS(whole - 1) > _ROUNDING, NA, amount)) for own, whole, amount in wholes)
        ultimates = table.add("Selected ultimate", selected)
        for origin, own in zip(self.origins, self.layout.choices, strict=True):
            if own.ultimate:
                self.sheet.note(f"{origin}: Manual. {own.ultimate.reason}")
        return Chosen(ultimates, typed, self._on_ladder(table, typed, weights[self.layout.own_method]))

    def _on_ladder(self, table: Table, typed: Cells, weights: Cells) -> Cells:
        alone = (self._of_earned(row, weight) for row, weight in enumerate(weights))
        flags = (IF(ISNUMBER(own), 0, IF(weight.equals(1), 1, 0)) for own, weight in zip(typed, alone, strict=True))
        return table.add("Whole chain ladder alone", flags, "count")

    def _of_earned(self, row: int, whole: Term) -> Term:
        return whole * self.earned.shares[row] if row in self.earned.shares else whole

    @cached_property
    def _exposure(self) -> tuple[Cells, Cells]:
        self.sheet.section("Premiums")
        table = Table(self.sheet, "Origin", self.origins)
        premiums = table.add("Premium earned to date", self.earned.to_date)
        ratios = (None if math.isnan(each) else each for each in self.layout.loss_ratios.tolist())
        return premiums, self.selected.column(table, "Expected loss ratio on premium", ratios, "percent")

    def _ultimates(self, method: OriginMethod) -> Cells:
        measure, _, name = method.partition("_")
        premiums, loss_ratios = (Cells(), Cells()) if name == "chain_ladder" else self._exposure
        if method == "expected_loss":
            self.sheet.section(ORIGIN_METHODS[method])
            return Table(self.sheet, "Origin", self.origins).add("Ultimate", map(_product, premiums, loss_ratios))
        part_earned = "e × latest × CDF" if name == "chain_ladder" else "developed by 1 ÷ CDF ÷ e, and at most 100%"
        self.sheet.section(
            ORIGIN_METHODS[method], f"A part-earned origin is {part_earned}." if self.earned.shares else ""
        )
        table = Table(self.sheet, "Origin", self.origins)
        latest, factors = self._position(table, self.ladders[measure])
        if name == "chain_ladder":
            found = (
                NONE if paid.value is None else self._of_earned(row, paid * given_or(factors[row], 1))
                for row, paid in enumerate(latest)
            )
            return table.add("Ultimate", found)
        shares = table.add("Share developed", self._developed(self.ladders[measure], factors), "percent")
        if name == "cape_cod":
            loss_ratios = Cells([self._cape_cod(table, premiums, latest, shares)] * len(shares))
        expected = table.add("Expected loss", map(_product, premiums, loss_ratios))
        rows = zip(latest, expected, shares, strict=True)
        return table.add("Ultimate", (_or_none(paid + loss * (1 - share)) for paid, loss, share in rows))

    def _position(self, table: Table, development: Developed) -> tuple[Cells, Cells]:
        """The latest amounts and their CDFs, in the lead's order. Blank where a triangle has neither."""
        rows = development.rows_of(self.layout.lead)
        latest = table.add("Latest", (None if row is None else development.latest[row] for row in rows))
        factors = table.add(
            "CDF", (development.factor(row) if development.is_known(row) else None for row in rows), "factor"
        )
        if self.earned.shares:
            table.add("Earned share, e", map(self.earned.shares.get, range(len(rows))), "rate")
        return latest, factors

    def _developed(self, development: Developed, factors: Cells) -> list[Term | str]:
        """A triangle that stops before an origin is wholly earned says nothing of a part-earned one."""
        shares: list[Term | str] = [NONE if f.value is None else IF(f > 0, 1 / f, NONE) for f in factors]
        in_run = self.layout.developed(development.ladder)
        for row, e in self.earned.shares.items():
            f = factors[row]
            of_earned = IF(e < 1, IF(e > 0, MIN(1 / f / e, 1), 1), shares[row])
            shares[row] = NONE if math.isnan(in_run[row]) else of_earned
        return shares

    def _cape_cod(self, table: Table, premiums: Cells, latest: Cells, shares: Cells) -> Cell:
        used_up = table.add("Premium used up", map(_product, premiums, shares))
        counted = table.add("Counted", (IF(ISNUMBER(each), 1, 0) for each in used_up), "count")
        ratio = IF(SUM(used_up.all) > 0, SUMPRODUCT(counted.all, latest.all) / SUM(used_up.all), NA)
        return self.sheet.figure("Cape Cod loss ratio", ratio, "percent")


def _product(one: Cell, other: Cell) -> Term:
    return IF(ISNUMBER(one), IF(ISNUMBER(other), one * other, NONE), NONE)


def _or_none(term: Term) -> Term:
    return IF(ISNUMBER(term), term, NONE)
