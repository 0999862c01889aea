import pytest
from pytest import approx

from tests.examples import valued
from valuation.discounting.patterns import Pattern
from valuation.errors import InputError
from valuation.reserving.sources import PatternedReserve, Unpaid

DEVELOPMENT = Pattern(kind="development", shares=(0.5, 0.3, 0.2))


def payments(pattern, *unpaid):
    return valued(PatternedReserve(pattern=pattern, unpaid=[Unpaid(amount=a, age=age) for a, age in unpaid])).payments


def test_a_run_off_pattern_spreads_the_reserve():
    assert payments(Pattern(kind="run_off", shares=(0.6, 0.4)), (200, None)) == approx([120, 80])


def test_a_development_pattern_spreads_each_origin_over_its_remaining_ages():
    assert payments(DEVELOPMENT, (100, 12), (10, 24)) == approx([60 + 10, 40])


def test_an_origin_past_the_end_pays_in_the_next_period():
    assert payments(DEVELOPMENT, (10, 36), (5, 120)) == approx([15])


def test_an_age_between_the_patterns_own_is_interpolated():
    assert payments(DEVELOPMENT, (35, 18)) == approx([25, 10])


def test_rounded_shares_still_pay_the_whole_amount():
    assert sum(payments(Pattern(kind="run_off", shares=(0.3333,) * 3), (300, None))) == approx(300, rel=1e-12)


def test_a_pattern_must_reach_the_whole():
    with pytest.raises(InputError, match=r"90\.00%: it must reach 100%"):
        Pattern.checked(kind="run_off", shares=(0.5, 0.4))
