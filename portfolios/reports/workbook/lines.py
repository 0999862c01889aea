"""One line from its payments to its margins standing alone, gross and net. Its amounts are in its own currency."""

import math
from dataclasses import dataclass

from portfolios.reports.workbook.assumptions import Assumptions
from portfolios.reports.workbook.capital import held
from portfolios.reports.workbook.discounting import Discounted, discounted, spread_of
from portfolios.reports.workbook.estimates import Paying
from portfolios.reports.workbook.functions import IF, MAX
from portfolios.reports.workbook.margins import Position
from portfolios.reports.workbook.methods import Worked, Written, worked
from portfolios.reports.workbook.patterns import Flows
from portfolios.reports.workbook.sheets import Cell, Sheet, Stored
from valuation.inputs import LineInputs
from valuation.margins.cost_of_capital import Solvency
from valuation.margins.distributions import Lognormal
from valuation.results import LineResult


@dataclass(frozen=True)
class Line:
    """One side of a line. `margins` has those that have a value in the run."""

    inputs: LineInputs
    position: Position
    margins: dict[str, Worked]


@dataclass(frozen=True)
class Valuer:
    """Discounts a line on the curve that the `assumptions` give it, and works its margins."""

    assumptions: Assumptions
    methods: dict[str, Written]
    line: Paying

    def gross(self, stored: LineResult) -> Line:
        return self._side(self.line.gross, stored, None)

    def net(self, stored: LineResult, gross: Line) -> Line:
        """The `gross` line itself, where there is no reinsurance."""
        if self.line.net is None or stored.net is None:
            return gross
        return self._side(self.line.net, stored.net, gross.position.discounted)

    def _side(self, flows: Flows, stored: LineResult, gross: Discounted | None) -> Line:
        section = self.assumptions.section(self.line.place, net=gross is not None)
        sheet = section.sheet("margins", "discounting, capital and margins")
        position = self._position(sheet, flows, stored, gross)
        margins = {
            key: worked(sheet, position, how, margin)
            for key, how in self.methods.items()
            if (margin := stored.margins[key].margin) is not None
        }
        return Line(self.line.assumed.line, position, margins)

    def _position(self, sheet: Sheet, flows: Flows, stored: LineResult, gross: Discounted | None) -> Position:
        assumed, rates = self.line.assumed, self.assumptions.rates_of(self.line.assumed.line)
        years = max(len(stored.capital), len(stored.run_off), math.ceil(max(flows)))
        found, retained, capital, basic = discounted(sheet, rates, flows, years), None, None, None
        if gross:
            whole = gross.best_estimate
            share = IF(whole.equals(0), 1, MAX(found.best_estimate / whole, 0))
            retained = sheet.figure("Net DBE ÷ gross DBE", share, "percent", "It scales an amount of capital.")
        if stored.capital:
            errors = (stored.reserve.run_off_se if stored.reserve else None) or ()
            capital = held(found, assumed, self.line.capital, errors, retained)
            if rates.premium and any(isinstance(how.method, Solvency) for how in self.methods.values()):
                without = discounted(sheet, rates, flows, years, basic=True)
                basic = held(without, assumed, self.line.capital, errors, retained)
        spread, variation = spread_of(sheet, self.assumptions, found), self._variation(sheet, stored)
        return Position(found, spread, capital, basic, variation, assumed.given.get("fixed_factor"))

    def _variation(self, sheet: Sheet, stored: LineResult) -> Cell | None:
        if not isinstance(stored.outcomes, Lognormal):
            return None
        sheet.section("Uncertainty", "The discounted reserve is taken as lognormal.")
        if entered := self.line.assumed.given.get("variation"):
            return sheet.figure("Coefficient of variation", entered, "percent")
        about = "Value: it is from Mack's standard error, and does not follow the triangle."
        return sheet.figure("Coefficient of variation", Stored(stored.outcomes.variation), "percent", about)
