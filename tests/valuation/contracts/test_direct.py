"""After the American Academy of Actuaries (2002). Its worked examples are held to print in `scripts/validation`."""

import numpy as np
import pytest
from pytest import approx

from tests.valuation.contracts.outcomes import columns, valued
from valuation.contracts.cost_of_capital import Basis, by_adjusted_cash_flows, by_adjusted_rate
from valuation.contracts.methods.direct import Direct
from valuation.errors import InputError

STATEMENTS = ("Income statement", "Balance sheet and release of capital")
TO_THE_CENT = 0.0051


def test_exhibit_1_earns_ten_percent_on_its_capital():
    outcome = valued(Direct)
    assert outcome.figures["internal_rate_of_return"] == approx(0.1)
    assert columns(outcome, "By an adjusted discount rate")["Cash flow"] == (55, 60.5, 66, 71.5, 77)


def test_participating_business_is_adjusted_at_the_return_on_assets():
    added = columns(valued(Direct, risk_free=0.04), "As participating business")["Adjustment"]
    assert added[0] == approx(275.37 * (0.07 - 0.059938), abs=TO_THE_CENT)


@pytest.mark.parametrize("observed", [(0.065, 0.15, 0.09), (0.07, 0.15, 0.158), (0.07, 0.21, 0.09)])
def test_the_three_sets_of_part_2_give_one_rate(observed):
    assert Basis(*observed, tax_rate=0).liability_rate == approx(0.0574, abs=5.1e-5)


def test_a_liability_rate_above_risk_free_gives_a_negative_margin():
    outcome = valued(Direct, risk_free=0.05)
    assert outcome.answer.margin < 0 and "margin is negative" in outcome.warnings[0]


def test_dividends_are_valued_and_paid_with_the_other_cash_flows():
    outcome = valued(Direct, dividends=(0, 0, 0, 0, 10))
    assert outcome.answer.amount == approx(275.37 + 10 / 1.059938**5, abs=TO_THE_CENT)
    assert columns(outcome, *STATEMENTS)["Dividends"] == (0, 0, 0, 0, 0, 10)


def test_the_required_return_follows_interest_rates_unless_it_is_given():
    found = columns(valued(Direct, change_year=3, new_asset_return=0.08), *STATEMENTS)
    assert found["Return on equity"][4:] == approx((0.11, 0.11))


def test_unmatched_assets_lose_what_they_are_said_to():
    found = columns(valued(Direct, change_year=3, new_asset_return=0.08, asset_value_change=-0.1), *STATEMENTS)
    assert found["Investment income"][3] == approx(14.94 - 15.231, abs=0.01)


def test_with_no_capital_there_is_no_return_on_it():
    outcome = valued(Direct, capital_ratio=0)
    assert set(columns(outcome, *STATEMENTS)["Return on equity"]) == {None}
    assert outcome.figures["internal_rate_of_return"] is None
    assert outcome.warnings == ("The capital released has no internal rate of return.",)


@pytest.mark.parametrize("seed", range(20))
def test_adjusted_cash_flows_agree_with_the_adjusted_rate_at_any_discount_rate(seed):
    random = np.random.default_rng(seed)
    cash_flows, basis = (
        random.uniform(-20, 100, random.integers(1, 60)),
        Basis(*random.uniform(0, (0.1, 0.2, 0.5, 0.5))),
    )
    adjusted = by_adjusted_cash_flows(cash_flows, basis, random.uniform(-0.01, 0.1))
    assert adjusted == approx(by_adjusted_rate(cash_flows, basis))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"expenses": (1, 2)}, r"\(expenses\) is 2, and must be 5"),
        ({"new_asset_return": 0.08}, r"\(new_asset_return\) needs .*change_year"),
        ({"change_year": 2}, "nothing changes"),
        ({"change_year": 5, "new_asset_return": 0.08}, "before the contract's last year"),
        ({"change_year": 3, "new_cash_flows": (1,)}, r"\(new_cash_flows\) is 1, and must be 2"),
        ({"tax_rate": 0.999}, "liability rate comes to"),
    ],
)
def test_refuses(changes, message):
    with pytest.raises(InputError, match=message):
        valued(Direct, **changes)
