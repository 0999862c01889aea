import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.examples import SMALL, flows, ragged_rows, triangle, valued, year_end
from valuation.errors import InputError
from valuation.reserving.chain_ladder import chain_ladder
from valuation.reserving.patterns import development_pattern, run_off_pattern


def test_payments_fall_by_calendar_period():
    assert flows(valued(triangle(SMALL))) == [(0.5, 30 + 200), (1.5, 60)]
    assert flows(valued(triangle(SMALL), timing="end")) == [(1, 230), (2, 60)]
    assert flows(valued(triangle(SMALL, grain="quarter"))) == [(0.125, 230), (0.375, 60)]


def test_ages_off_the_cycle_are_timed_from_the_diagonal():
    assert flows(valued(triangle(SMALL, ages=[15, 27, 39]))) == [(0.5, 230), (1.5, 60)]


def test_an_origin_behind_the_diagonal_pays_its_arrears_in_the_first_period():
    result = valued(triangle([[100, 150, 165], [200, None], [400]]))
    assert flows(result) == [(0.5, 100 + 30 + 200), (1.5, 60)]
    assert "Origin 2022 is unknown on the latest diagonal" in result.warnings[0]


def test_a_column_of_zeros_gives_a_factor_of_one_and_says_so():
    result = valued(triangle([[0, 10, 20], [0, 5], [7]]))
    assert result.reserve.factors == (1, 2)
    assert "12–24 months" in result.warnings[0]


def test_later_diagonals_are_left_out_with_a_warning():
    result = valued(triangle(SMALL), valuation_date=year_end(2022))
    assert result.undiscounted == approx(100)
    assert "left out" in result.warnings[0]


def test_a_diagonal_before_the_valuation_date_draws_a_warning():
    assert "not at the valuation date" in valued(triangle(SMALL), valuation_date=year_end(2025)).warnings[0]


def test_incurred_development_is_never_discounted():
    result = valued(triangle(SMALL, measure="incurred"))
    assert result.reserve.total == approx(290)
    assert (result.discounted, result.cash_flows, result.margins["cea"].margin) == (None, (), None)


def test_patterns_from_a_triangle():
    projection = chain_ladder(triangle(SMALL))
    assert development_pattern(projection).shares == approx([100 / 165, 50 / 165, 15 / 165])
    assert run_off_pattern(projection).shares == approx([230 / 290, 60 / 290])


def test_a_triangle_with_nothing_to_pay_has_no_run_off_pattern():
    with pytest.raises(InputError, match="nothing to pay"):
        run_off_pattern(chain_ladder(triangle([[5, 5], [7]])))


@given(ragged_rows(), st.sampled_from(["cumulative", "incremental"]), st.sampled_from(["year", "quarter", "month"]))
def test_payments_add_up_to_the_reserve(rows, basis, grain):
    result = valued(triangle(rows, basis=basis, grain=grain))
    by_factors = sum(o.latest * (o.to_ultimate - 1) for o in result.reserve.origins if o.age)
    size = sum(abs(payment.amount) for payment in result.cash_flows) + 1
    for total in (sum(payment.amount for payment in result.cash_flows), sum(result.payments), result.reserve.total):
        assert total == approx(by_factors, abs=1e-9 * size)
