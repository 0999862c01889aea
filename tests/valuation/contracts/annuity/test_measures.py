from math import exp, log

import numpy as np
import pytest

from valuation.contracts.annuity.measures import distribution, duration_and_convexity, risk_adjusted
from valuation.contracts.annuity.returns import Flows, returns


def level(*by_path, financing=None):
    amounts = np.array(by_path, dtype=float).T
    return Flows(amounts, np.zeros_like(amounts), None if financing is None else np.full_like(amounts, financing))


def test_a_negative_balance_is_discounted_at_the_financing_rate():
    assert level([230, -132], financing=0.03).value(0.15) == pytest.approx((230 - 132 / 1.03) / 1.15)


def test_paths_with_no_yield_or_several_are_counted_and_left_out():
    found = returns(level([115, 0], [0, 169], [232, -134.31], [-5, -5]), 100)
    assert found.by_path == pytest.approx([0.15, 0.3])
    assert (found.with_none, found.with_several) == (1, 1)


def test_several_yields_over_all_paths_give_none_unless_the_value_is_generalised():
    amounts = [[232, -134.31]] * 4
    plain = returns(level(*amounts), 100).whole
    assert (plain.count, plain.rate) == (2, None)
    assert returns(level(*amounts, financing=0.03), 100).whole.rate == pytest.approx((232 - 134.31 / 1.03) / 100 - 1)


def test_duration_and_convexity_are_those_of_a_zero_coupon_bond():
    values = {shift: (1.05 + shift) ** -10 for shift in (-0.0001, 0.0, 0.0001)}
    assert duration_and_convexity(values, 0.0001) == pytest.approx((10 / 1.05, 110 / 1.05**2), rel=1e-5)


def test_the_risk_adjusted_value_is_the_certainty_equivalent():
    assert risk_adjusted(np.array([-10.0, 30]), 20) == pytest.approx(-20 * log((exp(0.5) + exp(-1.5)) / 2))
    assert risk_adjusted(np.array([-1e9, 1e9]), 1) == pytest.approx(-1e9 + log(2))


def test_the_moments_are_those_of_a_bernoulli_variable():
    found = distribution(np.array([0.0, 0, 0, 0, 1]))
    assert (found.mean, found.deviation, found.skewness, found.kurtosis) == pytest.approx((0.2, 0.4, 1.5, 0.25))
