import pytest
from pytest import approx

from valuation.discounting.curves import Curve
from valuation.errors import InputError

CURVE = Curve(terms=(1, 3), rates=(0.02, 0.04))


def test_the_log_of_the_discount_factor_is_linear_between_terms_and_from_today():
    one, three = 1.02**-1, 1.04**-3
    assert CURVE.discount([0, 0.5, 1, 2, 3]) == approx([1, one**0.5, one, (one * three) ** 0.5, three])


def test_the_last_forward_rate_continues():
    assert CURVE.discount(5) == approx(1.04**-3 * (1.04**-3 / 1.02**-1))


def test_a_spread_is_added_to_the_spot_rate_at_each_time():
    spot = (1.02 * 1.04**3) ** 0.25 - 1
    assert CURVE.shifted(0.08).discount(2) == approx((1.08 + spot) ** -2)


@pytest.mark.parametrize("rate", [0, -0.005])
def test_zero_and_negative_rates_are_ordinary(rate):
    assert Curve.flat(rate).discount(10) == approx((1 + rate) ** -10)


@pytest.mark.parametrize("rate", [-1, -1.5, float("nan"), float("inf")])
def test_impossible_rates_are_refused(rate):
    with pytest.raises(InputError, match=r"(?i)rate"):
        Curve.flat(rate)
