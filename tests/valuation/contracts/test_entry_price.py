"""Gutterman and others. The inputs behind their 6.72% are not printed, so most figures here are worked by hand."""

import numpy as np
import pytest
from pytest import approx

from tests.valuation.contracts.outcomes import columns, valued
from valuation.contracts.methods.entry_price import EntryPrice
from valuation.contracts.risk_premium import Policy, net_income
from valuation.discounting.curves import Curve
from valuation.errors import InputError

# 100/1.05 + 110.25/1.05² + 10 = 100 + P/(1.04 + R), so that R is 6% with this P.
SECOND_PREMIUM = 1.1 * (100 / 1.05 + 10)
TWO_YEARS = {
    "premiums": (100, SECOND_PREMIUM),
    "benefits": (100, 110.25),
    "acquisition_cost": 10,
    "spot_rates": (0.04, 0.04),
    "credit_spread": 0.01,
}


def test_net_income_follows_from_the_other_columns_of_table_1():
    premiums, assets, benefits, liability, printed = np.array(
        [
            (820, 730, 657, 594, 540, 492, 447, 411, 378, 347),
            (11, 43, 78, 113, 137, 159, 178, 199, 228, 270),
            (172, 209, 233, 246, 265, 294, 332, 356, 366, 377),
            (-5, 371, 679, 950, 1176, 1349, 1461, 1529, 1569, 1586),
            (213, 187, 195, 190, 186, 184, 181, 186, 200, 224),
        ],
        dtype=float,
    )
    assert net_income(Policy(premiums, benefits, 451, np.zeros(10)), assets, liability) == approx(printed, abs=1)


def test_two_years_by_hand():
    figures = valued(EntryPrice, **TWO_YEARS).figures
    assert figures["risk_premium"] == approx(0.06)
    assert figures["liabilities"] == approx((105 - SECOND_PREMIUM, 0))
    assert figures["net_income"][0] == approx(90 * 1.05 - 100 - (105 - SECOND_PREMIUM))
    assert figures["own_credit_effect"] == approx(100 / 1.05 + 100 - 100 / 1.04 - 110.25 / 1.04**2)


def test_later_liabilities_use_forward_rates_and_the_same_risk_premium():
    figures = valued(EntryPrice).figures
    one, two = 1.042**4 / 1.038**3, (1.045**5 / 1.038**3) ** 0.5
    expected = 660 / (one + 0.0055) + 780 / (two + 0.0055) ** 2 - 685 - 650 / (one + figures["risk_premium"])
    assert figures["liabilities"][2] == approx(expected)


def test_a_change_in_credit_standing_is_shown_apart():
    outcome = valued(EntryPrice, **TWO_YEARS, change_year=1, new_credit_spread=0.06)
    found = columns(outcome, "Own credit standing, shown apart")
    assert outcome.figures["risk_premium"] == approx(0.06)
    assert found["Of which the change in standing"] == approx((110.25 / 1.1 - 105, 0))
    assert found["Effect of own credit"] == approx((110.25 / 1.1 - 110.25 / 1.04, 0))


def test_a_floor_delays_earnings_and_leaves_their_total():
    free, floored = (valued(EntryPrice, **TWO_YEARS, cash_values=floor) for floor in ((), (20, 0)))
    added = 20 - (105 - SECOND_PREMIUM)
    assert floored.figures["liabilities"] == (20, 0)
    assert np.subtract(floored.figures["net_income"], free.figures["net_income"]) == approx((-added, added))
    assert "floor raises the liability" in floored.warnings[0]


@pytest.mark.parametrize("typed", [(), (0.2, 0.3)])
def test_a_curve_replaces_the_spot_rates(typed):
    outcome = valued(EntryPrice, Curve.flat(0.04), **TWO_YEARS | {"spot_rates": typed})
    assert outcome.figures["risk_premium"] == approx(0.06)


@pytest.mark.parametrize(("last", "warned"), [(1.5, True), (2, False)])
def test_a_contract_that_outlasts_its_curve_is_a_warning(last, warned):
    outcome = valued(EntryPrice, Curve(terms=(1, last), rates=(0.04, 0.04)), **TWO_YEARS)
    assert any("past the yield curve's last term" in each for each in outcome.warnings) == warned


@pytest.mark.parametrize("seed", range(30))
def test_an_entry_price_gives_no_gain_at_issue(seed):
    random = np.random.default_rng(seed)
    years = random.integers(3, 40)
    premiums, benefits = random.uniform(50, 100, years), random.uniform(40, 100, years)
    spot, cost, spread = np.sort(random.uniform(-0.005, 0.06, years)), random.uniform(0, 60), random.uniform(0, 0.02)
    lists = {"premiums": premiums.tolist(), "benefits": benefits.tolist(), "spot_rates": spot.tolist()}
    found = valued(EntryPrice, **lists, acquisition_cost=cost, credit_spread=spread).figures["risk_premium"]
    received = premiums[0] + sum(premiums[t] / (1 + spot[t - 1] + found) ** t for t in range(1, years))
    assert received == approx(cost + sum(benefits[t] / (1 + spot[t] + spread) ** (t + 1) for t in range(years)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"premiums": (820, 0, 0, 0, 0)}, "premiums after the first, and there are none"),
        ({"premiums": (9000, 1, 1, 1, 1)}, "first premium alone"),
        ({"premiums": (820, -5, 1, 1, 1)}, r"\(premiums\) is -5 in year 2"),
        ({"benefits": (1, 2)}, r"\(benefits\) is 2, and must be 5"),
        ({"spot_rates": ()}, r"\(spot_rates\), or a curve"),
        ({"spot_rates": (0, -1, 0, 0, 0)}, r"\(spot_rates\): The rate at term 2"),
        ({"cash_values": (1, 1, 1, 1, 1)}, "must end with 0"),
    ],
)
def test_refuses(changes, message):
    with pytest.raises(InputError, match=message):
        valued(EntryPrice, **changes)
