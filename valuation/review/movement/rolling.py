"""Payments, curves and capital as they were expected to stand some time later."""

import numpy as np

from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.errors import NoValue
from valuation.margins.capital import CapitalBasis, Entered, OpeningAmount, OwnRisk, Ratio, StandardFormula
from valuation.margins.liability import Liability
from valuation.periods import Timing
from valuation.review.movement.claims import ByOrigin

_LONGEST = 150
_INSTANT = 1e-9


def later(payments: ByOrigin, years: float, timing: Timing) -> ByOrigin:
    """What is still to pay after `years`, timed from then. A period that straddles that date is paid evenly."""
    starts, ends = _periods(payments.times, timing)
    left = np.clip((ends - years) / (ends - starts), 0, 1)
    times = np.where(left < 1, (ends - years) / (2 if timing == "mid" else 1), payments.times - years).round(12)
    due = ends - years > _INSTANT
    return ByOrigin(payments.origins, times[due], (payments.amounts * left)[:, due])


def _periods(times: Floats, timing: Timing) -> tuple[Floats, Floats]:
    """The periods in which payments at these times fall; instants, where the times follow no run of periods."""
    ends = times.copy()
    if timing == "mid":
        for place, time in enumerate(times):
            ends[place] = 2 * time - (ends[place - 1] if place else 0.0)
    starts = np.append(0.0, ends)[:-1]
    return (starts, ends) if (ends > starts + _INSTANT).all() else (times - _INSTANT, times)


def forward(curve: Curve, years: float) -> Curve:
    """The curve that this one implies for `years` from now, with the same premium."""
    if curve.is_flat:
        return curve
    basic, terms = curve.shifted(-curve.premium), np.arange(1, 24 * _LONGEST + 1) / 24
    rates = (basic.discount(years + terms) / basic.discount(years)) ** (-1 / terms) - 1
    return Curve(terms=terms.tolist(), rates=rates.tolist(), premium=curve.premium)


def capital_later(line: Liability, years: float, growth: float) -> CapitalBasis:
    """The line's capital basis after `years`, when its reserve is `growth` times what was expected."""
    basis = line.capital_basis
    if isinstance(basis, Ratio):
        return basis.model_copy(update={"ratio": basis.ratio * (1 + basis.growth) ** years})
    if isinstance(basis, StandardFormula):
        return basis.changed(unearned_premium=0.0)
    if isinstance(basis, OpeningAmount):
        return Ratio.model_construct(ratio=line.capital_ratio)
    try:
        held = np.append(line.capital, 0.0) * (growth if isinstance(basis, OwnRisk) else 1.0)
    except NoValue:
        return basis
    return Entered.model_construct(amounts=tuple(np.interp(np.arange(len(held)) + years, range(len(held)), held)))
