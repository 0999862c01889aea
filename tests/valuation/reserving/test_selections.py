import math

import pytest
from pytest import approx

from tests.examples import SMALL, flows, selected, triangle, valued, year_end
from valuation.discounting.patterns import Pattern
from valuation.errors import InputError

# The first step's ratios are 3, 2, 1.5 and 1.2.
WIDE = [[10, 30, 33], [20, 40, 48], [40, 60, 63], [50, 60], [100]]
INCURRED = [[150, 180, 180], [300, 360], [500]]
PREMIUMS = triangle(SMALL, exposure=[200, 400, 1000])


def factors(rows=WIDE, **development):
    return valued(selected(rows, development=development)).reserve.factors


@pytest.mark.parametrize(
    ("development", "first"),
    [
        ({}, 190 / 120),
        ({"average": {"weighting": "simple"}}, 7.7 / 4),
        ({"average": {"latest": 2}}, 120 / 90),
        ({"average": {"drop_high_low": True}}, 100 / 60),
        ({"average": {"latest": 3, "drop_high_low": True}}, 1.5),
        ({"average": {"latest": 2, "drop_high_low": True}}, 120 / 90),
        ({"ratios_left_out": [("2021", 12)]}, 160 / 110),
        ({"ratios_left_out": [("2024", 12)], "average": {"latest": 2}}, 1.5),
        ({"origins_left_out": ["2022", "2023"]}, 90 / 60),
        ({"periods_left_out": [year_end(2025)]}, 130 / 70),
        ({"by_step": {12: {"weighting": "simple", "latest": 2}}}, 1.35),
        ({"by_step": {12: {"factor": 1.7, "reason": "Benchmark"}}}, 1.7),
    ],
)
def test_the_first_factor_by_hand(development, first):
    assert factors(**development)[0] == approx(first)


def test_a_choice_for_one_step_leaves_the_others():
    assert factors(by_step={12: {"weighting": "simple"}})[1] == approx(144 / 130)


def test_a_selection_that_matches_nothing_is_reported():
    assert "origin 1999" in valued(selected(SMALL, development={"origins_left_out": ["1999"]})).warnings[0]


def test_a_typed_tail_is_paid_one_period_after_the_last_age():
    result = valued(selected(SMALL, development={"tail": {"factor": 1.1}}))
    assert flows(result) == [(0.5, 16.5 + 30 + 200), (1.5, 33 + 60), (2.5, 66)]


def developing(factors):
    amounts = [100 * math.prod(factors[:age]) for age in range(len(factors) + 1)]
    return [amounts[: len(amounts) - row] for row in range(len(amounts))]


@pytest.mark.parametrize(
    ("curve", "factor"), [("exponential", lambda t: 1 + 0.5**t), ("inverse_power", lambda t: 1 + 2 / t**2)]
)
def test_a_fitted_tail_skips_a_low_factor_and_keeps_the_others_ages(curve, factor):
    rows = developing([9, factor(2), 0.98, factor(4), factor(5)])
    result = valued(selected(rows, development={"tail": {"curve": curve, "first_age": 24, "years": 10}}))
    assert result.reserve.tail == approx(math.prod(factor(t) for t in range(6, 16)))
    assert len(result.payments) == 5 + 10


@pytest.mark.parametrize(("steps", "words"), [([1.5, 1, 0.9], "needs two factors"), ([1.1, 1.2], "never dies away")])
def test_a_tail_that_cannot_be_fitted_says_why(steps, words):
    with pytest.raises(InputError, match=words):
        valued(selected(developing(steps), development={"tail": {"curve": "exponential"}}))


PAID_CAPE_COD = 865 / (200 + 400 / 1.1 + 1000 / 1.65)


@pytest.mark.parametrize(
    ("choice", "ultimate"),
    [
        ({}, 660),
        ({"weights": {"incurred_chain_ladder": 1}}, 600),
        ({"weights": {"expected_loss": 1}}, 700),
        ({"weights": {"expected_loss": 1}, "premium": 900, "loss_ratio": 0.5}, 450),
        ({"weights": {"paid_bornhuetter_ferguson": 1}}, 400 + 700 * (1 - 1 / 1.65)),
        ({"weights": {"incurred_bornhuetter_ferguson": 1}}, 500 + 700 * (1 - 1 / 1.2)),
        ({"weights": {"paid_cape_cod": 1}}, 400 + 1000 * PAID_CAPE_COD * (1 - 1 / 1.65)),
        ({"weights": {"paid_chain_ladder": 0.25, "expected_loss": 0.75}}, 690),
        ({"ultimate": {"amount": 800, "reason": "A large loss"}}, 800),
    ],
)
def test_the_newest_origins_ultimate_is_paid_on_the_paid_pattern(choice, ultimate):
    result = valued(selected(PREMIUMS, INCURRED, loss_ratio=0.7, origins={"2023": choice}))
    newest = result.reserve.origins[-1]
    assert (newest.ultimate, newest.case_reserve, newest.ibnr) == approx((ultimate, 100, ultimate - 500))
    assert newest.payments == approx([(ultimate - 400) * share for share in (10 / 13, 3 / 13)])
    assert sum(origin.discounted for origin in result.reserve.origins) == approx(result.discounted)


def test_an_origin_past_the_pattern_pays_in_the_next_period():
    result = valued(selected(SMALL, INCURRED, method="incurred_chain_ladder"))
    assert result.reserve.origins[0].payments == (15, 0)
    assert "Origin 2021 has no paid development left" in result.warnings[0]


def test_a_stored_pattern_replaces_the_paid_timing():
    pattern = Pattern(kind="development", shares=[0.2, 0.2, 0.2, 0.4])
    assert flows(valued(selected(SMALL, pattern=pattern))) == [(0.5, 10 + 65), (1.5, 20 + 65), (2.5, 130)]


@pytest.mark.parametrize(
    ("paid", "selections", "words"),
    [
        (SMALL, {"method": "paid_cape_cod"}, "2021 .* needs its premium"),
        (PREMIUMS, {"method": "expected_loss"}, "needs an expected loss ratio"),
        (SMALL, {"method": "incurred_chain_ladder"}, "needs an incurred triangle"),
        (SMALL, {"origins": {"2023": {"weights": {"expected_loss": 0.5}}}}, "must make 100%"),
        (SMALL, {"incurred": [[1, 2], [3]]}, "different diagonals"),
    ],
)
def test_a_method_that_lacks_something_says_what(paid, selections, words):
    with pytest.raises(InputError, match=words):
        valued(selected(paid, **selections))
