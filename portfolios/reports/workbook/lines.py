"""One line from its data to its margins standing alone, gross and net."""

import math
from dataclasses import dataclass, replace

from portfolios.reports.workbook.adjustments import adjusted, net_of
from portfolios.reports.workbook.assumptions import Basis, LineAssumptions, assumptions_of
from portfolios.reports.workbook.capital import capital_inputs, held
from portfolios.reports.workbook.discounting import Discounted, discounted, spread_of
from portfolios.reports.workbook.functions import IF, MAX
from portfolios.reports.workbook.margins import Position
from portfolios.reports.workbook.methods import Worked, Written, worked
from portfolios.reports.workbook.patterns import Flows
from portfolios.reports.workbook.payments import projected
from portfolios.reports.workbook.sheets import Cell, Section, Sheet, Stored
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
class _Valuer:
    basis: Basis
    methods: dict[str, Written]
    assumed: LineAssumptions
    capital: list[Cell]

    def line(self, section: Section, flows: Flows, stored: LineResult, gross: Discounted | None = None) -> Line:
        sheet = section.sheet("margins", "discounting, capital and margins")
        position = self._position(sheet, flows, stored, gross)
        margins = {
            key: worked(sheet, position, how, margin)
            for key, how in self.methods.items()
            if (margin := stored.margins[key].margin) is not None
        }
        return Line(self.assumed.line, position, margins)

    def _position(self, sheet: Sheet, flows: Flows, stored: LineResult, gross: Discounted | None) -> Position:
        years = max(len(stored.capital), len(stored.run_off), math.ceil(max(flows)))
        found, retained, capital, basic = discounted(sheet, self.basis, flows, years), None, None, None
        if gross:
            whole = gross.best_estimate
            share = IF(whole.equals(0), 1, MAX(found.best_estimate / whole, 0))
            retained = sheet.figure("Net DBE ÷ gross DBE", share, "percent", "It scales an amount of capital.")
        if stored.capital:
            errors = (stored.reserve.run_off_se if stored.reserve else None) or ()
            capital = held(found, self.assumed, self.capital, errors, retained)
            if self.basis.rates.premium and any(isinstance(how.method, Solvency) for how in self.methods.values()):
                without = discounted(sheet, self.basis, flows, years, basic=True)
                basic = held(without, self.assumed, self.capital, errors, retained)
        spread, variation = spread_of(sheet, self.basis, found), self._variation(sheet, stored)
        return Position(found, spread, capital, basic, variation, self.assumed.given.get("fixed_factor"))

    def _variation(self, sheet: Sheet, stored: LineResult) -> Cell | None:
        if not isinstance(stored.outcomes, Lognormal):
            return None
        sheet.section("Uncertainty", "The discounted reserve is taken as lognormal.")
        if entered := self.assumed.given.get("variation"):
            return sheet.figure("Coefficient of variation", entered, "percent")
        about = "Value: it is from Mack's standard error, and does not follow the triangle."
        return sheet.figure("Coefficient of variation", Stored(stored.outcomes.variation), "percent", about)


def sides_of(section: Section, basis: Basis, methods: dict[str, Written], stored: LineResult) -> list[Line]:
    """Gross, then net, which is the same line where there is no reinsurance. Neither, where it has no payments."""
    inputs = basis.inputs
    line = inputs.lines[section.number - 1]
    found = projected(section, line.best_estimate, inputs, stored.reserve)
    if found is None:
        return []
    assumed = assumptions_of(basis.sheet, line)
    basis.sheet.section(f"Its capital: {line.capital.name.lower()}")
    valuer = _Valuer(basis, methods, assumed, capital_inputs(basis.sheet, assumed))
    whole = adjusted(found, assumed, inputs.timing)
    gross = valuer.line(section, whole.payments, stored)
    if line.reinsurance is None or stored.net is None:
        return [gross, gross]
    section, sheet, kept = replace(section, net=True), found.sheet, None
    if line.reinsurance.net and (net := projected(section, line.reinsurance.net, inputs, stored.net.reserve)):
        sheet, kept = net.sheet, adjusted(net, assumed, inputs.timing, found)
    return [gross, valuer.line(section, net_of(sheet, whole, kept, assumed), stored.net, gross.position.discounted)]
