import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.examples import published, ragged_rows, selected, triangle, valued
from valuation.reserving.diagnostics import calendar_test, correlation_test
from valuation.reserving.links import Links

# One step, with f = 2, σ² = 100 × (0.1² + 0.1²) = 2 and S = 200.
ONE_STEP = [[100, 190], [100, 210], [50]]


def test_the_origins_variances_and_the_part_between_them_add_up():
    reserve = valued(published("taylor-ashe")).reserve
    assert sum(o.mack_se**2 for o in reserve.origins) + reserve.between_origins == approx(reserve.mack_se**2)


@pytest.mark.parametrize(("rule", "error"), [("mack", 26_909), ("log-linear", 26_881)])
def test_both_rules_for_the_last_sigma_as_chainladder_gives_them(rule, error):
    result = valued(selected(published("raa"), sigma_rule=rule))
    assert round(result.reserve.mack_se) == error
    assert "start near zero: 1982 at 12–24" in result.warnings[0]


def test_raa_passes_the_two_tests_of_mack_1994():
    links = Links.of(published("raa"))
    calendar, correlation = calendar_test(links), correlation_test(links)
    assert calendar.passed and correlation.passed


def test_one_step_by_hand_and_with_a_typed_factor():
    for development in ({}, {"by_step": {12: {"factor": 3}}}):
        reserve = valued(selected(ONE_STEP, development=development)).reserve
        assert (reserve.process_se**2, reserve.parameter_se**2) == approx((2 * 50, 2 * 50**2 / 200))


def test_a_tail_is_one_more_step():
    first_step, ultimates_before_tail = 125 * 1.1**2, 190 + 210 + 100
    borrowed = valued(selected(ONE_STEP, development={"tail": {"factor": 1.1}}))
    assert borrowed.reserve.mack_se**2 == approx(first_step + 2 * ultimates_before_tail + 2 * 500**2 / 200)
    assert "comes from the tail" in borrowed.warnings[0]
    entered = valued(
        selected(ONE_STEP, development={"tail": {"factor": 1.1}, "tail_risk": {"sigma": 3, "weight": 1000}})
    )
    assert entered.reserve.mack_se**2 == approx(first_step + 9 * ultimates_before_tail + 9 * 500**2 / 1000)


def test_on_incurred_the_variation_is_of_what_is_unpaid():
    reserve = valued(selected([[10, 180], [10, 200], [5]], ONE_STEP, mack_on="incurred")).reserve
    assert reserve.variation == approx(math.sqrt(125) / (500 - 385))


UNTIDY = {
    "zeros before an amount": triangle([[0, 30, 50, 60], [0, 40, 55], [20, 45], [30]]),
    "recoveries": triangle([[100, 160, 150, 140], [90, 170, 120], [-10, 20], [80]]),
    "equal ratios": triangle([[10, 30, 33, 35], [20, 60, 70], [7, 21], [5]]),
    "a late sigma of zero": triangle([[10, 25, 25, 25], [20, 45, 45], [7, 21], [5]]),
    "two origins at one age": triangle([[10, 25, 30, 31], [20, 45, 50], [7, None], [5]]),
    "no youngest origin": triangle([[10, 25, 30, 31], [20, 45, 50], [7, 21]]),
    "quarterly ages": triangle([[1, 3, 6, 8, 9, 11, 12, 13, 15], [2, 4, 9, 10, 12], [3]], ages=list(range(3, 30, 3))),
    "a factor of zero": triangle([[10, 20, 0, 0], [20, 50, 0], [7, 21], [5]]),
}


@pytest.mark.parametrize("rule", ["mack", "log-linear"])
@pytest.mark.parametrize("name", UNTIDY)
def test_untidy_triangles_have_an_error_and_a_bootstrap_or_say_why(name, rule):
    result = valued(selected(UNTIDY[name], sigma_rule=rule), simulations=200)
    assert sum(error**2 for error in result.reserve.run_off_se) == approx(result.reserve.mack_se**2)
    assert result.margins["cea"].margin is not None
    assert (result.distribution is None) == (name == "a factor of zero")
    assert (result.distribution is None) == any("bootstrap has no value" in each for each in result.warnings)


def test_two_by_two_has_a_reserve_and_no_error():
    result = valued(triangle([[10, 15], [20]]), simulations=200)
    assert (result.reserve.total, result.reserve.mack_se, result.distribution) == (10, None, None)
    assert "no step has two links" in result.warnings[0] and "too few" in result.warnings[1]


DEVELOPMENTS = st.fixed_dictionaries(
    {
        "average": st.sampled_from([{}, {"weighting": "simple"}, {"latest": 2}, {"drop_high_low": True}]),
        "tail": st.sampled_from([None, {"factor": 1.2}, {"factor": 0.9}]),
        "by_step": st.sampled_from([{}, {12: {"factor": 1.3}}]),
    }
)


@given(ragged_rows(), DEVELOPMENTS, st.sampled_from(["year", "quarter"]))
def test_the_yearly_variances_add_up_to_macks(rows, development, grain):
    result = valued(selected(triangle(rows, grain=grain), development=development), methods={})
    if result.reserve.mack_se is None:
        assert any("Mack's standard error has no value" in warning for warning in result.warnings)
    else:
        assert sum(error**2 for error in result.reserve.run_off_se) == approx(result.reserve.mack_se**2)


def test_a_fitted_tails_variance_adds_up_too():
    reserve = valued(selected(published("raa"), development={"tail": {"curve": "inverse_power"}})).reserve
    assert sum(error**2 for error in reserve.run_off_se) == approx(reserve.mack_se**2)
    assert len(reserve.run_off_se) == 29 and min(reserve.run_off_se) > 0


def test_dropping_high_and_low_keeps_the_spread_of_the_window():
    """The latest three ratios are 1.5, 2 and 3.1, about a mean of 2.2. The factor is the middle one."""
    rows = [[100, 900], [100, 150], [100, 200], [100, 310], [50]]
    result = valued(selected(rows, development={"average": {"latest": 3, "drop_high_low": True}}))
    sigma_squared = 100 * (0.7**2 + 0.2**2 + 0.9**2) / 2
    error = (sigma_squared * (50 + 50**2 / 300)) ** 0.5
    assert (result.reserve.total, result.reserve.mack_se, result.reserve.one_year_se) == approx((50, error, error))
    assert any("Mack's error still counts them" in warning for warning in result.warnings)
