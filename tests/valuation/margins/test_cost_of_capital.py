import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.examples import valued
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.margins.capital import OpeningAmount

THREE = ("straw_man", "cea", "sst")

payments = st.lists(st.floats(0.01, 1e6), min_size=1, max_size=30)
timings = st.sampled_from(["mid", "end"])
curves = st.lists(st.floats(-0.02, 0.12), min_size=1, max_size=3).map(
    lambda rates: Curve(terms=(1, 5, 20)[: len(rates)], rates=rates)
)


def test_cea_and_sst_by_hand():
    result = valued([110, 121], rate=0.1, timing="end")
    assert result.capital == approx([50, 27.5])
    assert result.margins["cea"].margin == approx(0.04 * (50 / 1.1 + 27.5 / 1.21))
    assert result.margins["cea"].run_off[1] == approx(0.04 * 27.5 / 1.1)
    assert result.margins["sst"].run_off == approx([0.06 * 27.5 / 1.1, 0])


def test_an_opening_amount_runs_off_with_the_reserve():
    assert valued([110, 121], rate=0.1, timing="end", capital=OpeningAmount(amount=80)).capital == approx([80, 44])


def test_the_sst_says_why_a_one_year_line_has_no_margin():
    result = valued([100])
    assert result.margins["sst"].margin == 0
    assert any("SST margin is zero" in warning for warning in result.margins["sst"].cautions)


@pytest.mark.parametrize("capital", [0.25, OpeningAmount(amount=50)])
def test_with_nothing_to_pay_every_amount_is_zero(capital):
    result = valued([0, 0], capital=capital)
    assert [(result.margins[key].margin, result.margins[key].fair_value_factor) for key in THREE] == [(0, None)] * 3


def test_payments_that_cancel_out_have_no_factor():
    assert valued([0.1, 0.2, -0.3]).margins["cea"].fair_value_factor is None


def test_next_to_no_capital_implies_no_cost_of_it():
    margin = valued([100, 50], capital=OpeningAmount(amount=1e-320)).margins["undiscounted"]
    assert margin.margin > 0 and margin.implied_cost_of_capital is None


def test_no_capital_is_held_on_a_negative_reserve():
    result = valued([100, -20], rate=0.0)
    assert result.capital == (20, 0)
    assert any("start of year 2" in warning for warning in result.warnings)
    assert valued([-100, -20]).margins["straw_man"].margin == 0


def test_the_straw_man_has_no_value_where_the_target_return_leaves_nothing():
    result = valued([-100, 0, 0, 0, 0, 130])
    assert result.discounted > 0
    assert result.margins["straw_man"].margin is None
    assert any("Straw-man has no value" in warning for warning in result.margins["straw_man"].cautions)


def test_overflow_is_refused_and_names_the_line():
    with pytest.raises(InputError, match=r"Line: .* too large"):
        valued([1e6] * 600, rate=-0.9999)


@given(payments, curves, timings, st.floats(0.001, 1000), st.floats(0, 1e6))
def test_scaling_the_payments_and_the_opening_capital_scales_every_margin(amounts, curve, timing, scale, opening):
    for capital, scaled_capital in [
        (0.25, 0.25),
        (OpeningAmount(amount=opening), OpeningAmount(amount=scale * opening)),
    ]:
        basis = {"curve": curve, "timing": timing, "brief": True}
        plain = valued(amounts, capital=capital, **basis).margins
        scaled = valued([scale * a for a in amounts], capital=scaled_capital, **basis).margins
        assert [scaled[key].margin for key in THREE] == approx([scale * plain[key].margin for key in THREE])


@given(payments, curves, timings, st.sampled_from([0.0, OpeningAmount(amount=0)]))
def test_no_capital_gives_no_margin(amounts, curve, timing, capital):
    margins = valued(amounts, capital=capital, curve=curve, timing=timing, brief=True).margins
    assert [margins[key].margin for key in THREE] == [0, 0, 0]


@given(payments, curves, timings)
def test_with_no_spread_the_straw_man_gives_no_margin(amounts, curve, timing):
    assert valued(amounts, curve=curve, timing=timing, spread=0, brief=True).margins["straw_man"].margin == 0


@given(payments, st.floats(-0.02, 0.12), st.floats(0, 0.2), timings)
def test_on_a_flat_curve_the_capital_earns_risk_free_plus_the_spread(amounts, rate, spread, timing):
    workings = valued(amounts, rate=rate, spread=spread, timing=timing).margins["straw_man"].workings
    assert workings.figures[-1].value == approx(rate + spread, abs=1e-9)
