"""A liability as it was expected to stand some time later."""

from dataclasses import replace

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.errors import NoValue
from valuation.margins.capital import CapitalBasis, Entered, OpeningAmount, Ratio, StandardFormula
from valuation.margins.liability import Liability
from valuation.periods import Timing

_LONGEST = 150


def later(flows: CashFlows, years: float, timing: Timing) -> CashFlows:
    """What is still to pay after `years`, timed from then. A period that straddles that date is paid evenly."""
    starts, ends = _periods(flows.times, timing)
    left = np.clip((ends - years) / (ends - starts), 0, 1)
    times = np.where(left < 1, (ends - years) / (2 if timing == "mid" else 1), flows.times - years)
    return CashFlows.merged(times[left > 0], (flows.amounts * left)[left > 0])


def _periods(times: Floats, timing: Timing) -> tuple[Floats, Floats]:
    """The periods in which payments at these times fall; instants, where the times follow no run of periods."""
    ends = times.copy()
    for place in range(len(times)) if timing == "mid" else ():
        ends[place] = 2 * times[place] - (ends[place - 1] if place else 0.0)
    starts = np.append(0.0, ends)[:-1]
    return (starts, ends) if (ends > starts + 1e-9).all() else (times - 1e-9, times)


def forward(curve: Curve, years: float) -> Curve:
    """The curve that this one implies for `years` from now, with the same premium."""
    if curve.is_flat:
        return curve
    basic, terms = curve.shifted(-curve.premium), np.arange(1, 24 * _LONGEST + 1) / 24
    rates = (basic.discount(years + terms) / basic.discount(years)) ** (-1 / terms) - 1
    return Curve(terms=terms.tolist(), rates=rates.tolist(), premium=curve.premium)


def rolled(line: Liability, flows: CashFlows, curve: Curve, years: float) -> Liability:
    return replace(line, flows=flows, curve=curve, capital_basis=_capital(line, years))


def _capital(line: Liability, years: float) -> CapitalBasis:
    basis = line.capital_basis
    if isinstance(basis, Ratio):
        return basis.model_copy(update={"ratio": basis.ratio * (1 + basis.growth) ** years})
    if isinstance(basis, StandardFormula):
        return basis.changed(unearned_premium=0.0)
    if isinstance(basis, OpeningAmount):
        return Ratio.model_construct(ratio=line.capital_ratio)
    try:
        held = np.append(line.capital, 0.0)
    except NoValue:
        return basis
    return Entered.model_construct(amounts=tuple(np.interp(np.arange(len(held)) + years, range(len(held)), held)))
