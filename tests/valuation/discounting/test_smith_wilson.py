from math import exp, log, sinh

import numpy as np
import pytest
from pytest import approx

from valuation.discounting.curves import Curve
from valuation.errors import InputError

LIQUID = Curve(terms=(1, 2, 5, 10, 20), rates=(-0.002, 0.01, 0.02, 0.028, 0.03))


def extrapolated(curve=LIQUID, **changes):
    return curve.changed(smith_wilson={"ultimate_forward_rate": 0.033, "alpha": 0.1} | changes)


def test_it_agrees_with_wilsons_function_written_out():
    omega = log(1.033)

    def wilson(t, u):
        return exp(-omega * (t + u)) * (0.1 * min(t, u) - exp(-0.1 * max(t, u)) * sinh(0.1 * min(t, u)))

    gaps = [(1 + rate) ** -u - exp(-omega * u) for u, rate in zip(LIQUID.terms, LIQUID.rates, strict=True)]
    zeta = np.linalg.solve([[wilson(t, u) for u in LIQUID.terms] for t in LIQUID.terms], gaps)
    for t in (0, 0.25, 3.5, 20, 60, 150):
        assert extrapolated().discount(t) == approx(exp(-omega * t) + zeta @ [wilson(t, u) for u in LIQUID.terms])


def test_it_keeps_the_liquid_rates_and_tends_to_the_ultimate_forward_rate():
    curve = extrapolated()
    assert curve.spot(LIQUID.terms) == approx(LIQUID.rates)
    assert curve.discount(149) / curve.discount(150) == approx(1.033)


def test_rates_past_the_last_liquid_point_are_not_used():
    shorter = Curve(terms=LIQUID.terms[:4], rates=LIQUID.rates[:4])
    assert extrapolated(last_liquid_point=10).spot([20, 60]) == approx(extrapolated(shorter).spot([20, 60]))


def test_a_premium_is_added_afterwards():
    assert extrapolated().shifted(0.005).spot([7, 150]) == approx(extrapolated().spot([7, 150]) + 0.005)


@pytest.mark.parametrize(
    ("curve", "changes", "message"),
    [
        (LIQUID, {"alpha": 0}, "Alpha"),
        (LIQUID, {"ultimate_forward_rate": 3.3}, "330"),
        (LIQUID, {"last_liquid_point": 0.5}, "before the curve's first term"),
        (Curve(terms=(1, 10), rates=(0.05, 0.4)), {"alpha": 0.01}, "larger alpha"),
    ],
)
def test_what_cannot_be_fitted_is_refused(curve, changes, message):
    with pytest.raises(InputError, match=message):
        extrapolated(curve, **changes)
