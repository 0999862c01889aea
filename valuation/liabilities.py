"""What the margin methods work on, made from the inputs and a best estimate, or again from a stored result."""

from collections.abc import Sequence

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.formatting import percent
from valuation.inputs import Inputs, LineInputs
from valuation.margins.aggregation import Book
from valuation.margins.capital import CapitalBasis
from valuation.margins.distributions import HIGHEST_VARIATION, Distribution, Lognormal
from valuation.margins.liability import Liability
from valuation.margins.simulations import about_best_estimate
from valuation.reserving.uncertainty.risk import Risk
from valuation.results import LineResult, Result


def liability_of(
    inputs: Inputs,
    line: LineInputs,
    flows: CashFlows,
    capital: CapitalBasis,
    outcomes: Distribution | str,
    yearly_errors: tuple[float, ...] | None,
    net: bool,
) -> Liability:
    curve = inputs.curve_of(line)
    spread = _spread(inputs, curve, flows)
    return Liability(flows, curve, capital, spread, outcomes, yearly_errors, line.fixed_factor, curve.premium, net)


def _spread(inputs: Inputs, curve: Curve, flows: CashFlows) -> float:
    """A target return in total is taken over the spot rate, averaged by each payment's value and term."""
    if inputs.target_return is None:
        return inputs.spread
    weights = np.abs(flows.amounts) * curve.discount(flows.times) * flows.times
    risk_free = np.average(curve.spot(flows.times), weights=weights) if weights.any() else curve.spot(1.0)
    return round(inputs.target_return - float(risk_free), 12)


def outcomes_of(
    line: LineInputs, risk: Risk, simulating: bool, best_estimate: float
) -> tuple[Distribution | str, list[str]]:
    """The shape of X or why it has none, and warnings: as entered, else the bootstrap's if asked for, else Mack's.

    `best_estimate` is that of the claims whose risk was measured.
    """
    if line.variation is None and risk.simulated and best_estimate > 0:
        return about_best_estimate(risk.simulated.discounted, best_estimate)
    return _without_simulations(line, risk, simulating), []


def _without_simulations(line: LineInputs, risk: Risk, simulating: bool) -> Lognormal | str:
    if line.variation is not None:
        return _lognormal(line.variation, "an entered")
    if simulating:
        return "the bootstrap gives no distribution. Enter a coefficient of variation, or run no simulations"
    if risk.variation is None:
        return "there is no coefficient of variation, from Mack or entered"
    if risk.variation > HIGHEST_VARIATION:
        return f"Mack's coefficient of variation is over {percent(HIGHEST_VARIATION, 0)}"
    return _lognormal(risk.variation, "Mack's")


def _lognormal(variation: float, whose: str) -> Lognormal:
    source = f"a lognormal with {whose} coefficient of variation, {percent(variation)}"
    return Lognormal(source=source, mean=1.0, variation=variation)


def stored_liability(inputs: Inputs, line: LineInputs, result: LineResult, net: bool) -> Liability:
    outcomes = result.outcomes or f"{line.name} has no distribution"
    errors = result.reserve.run_off_se if result.reserve else None
    return liability_of(inputs, line, result.flows, result.capital_basis or line.capital, outcomes, errors, net)


def book_of(inputs: Inputs, lines: Sequence[LineResult], net: bool, outcomes: Distribution | None = None) -> Book:
    """In the reporting currency, with each line on its own curve."""
    liabilities = []
    for line, result in zip(inputs.lines, lines, strict=True):
        own = stored_liability(inputs, line, result, net)
        liabilities.append(own.converted(inputs.rate_of(line)) if inputs.is_foreign(line) else own)
    return Book(liabilities, inputs.correlation, inputs.seed, outcomes)


def stored_book(inputs: Inputs, result: Result, net: bool, place: int | None = None) -> Book:
    """The line at `place` standing alone, in its own currency; or else the total."""
    lines, total = result.side(net)
    if place is None:
        return book_of(inputs, lines, net, total.outcomes)
    return Book([stored_liability(inputs, inputs.lines[place], lines[place], net)])
