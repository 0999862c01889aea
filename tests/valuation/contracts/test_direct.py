"""Printed figures are from the American Academy of Actuaries (2002). Its year 1 is the day of issue, here year 0."""

import numpy as np
import pytest
from pytest import approx

from tests.valuation.contracts.outcomes import columns, valued
from valuation.contracts.cost_of_capital import Basis, by_adjusted_cash_flows, by_adjusted_rate
from valuation.contracts.methods.direct import Direct
from valuation.errors import InputError

STATEMENTS = ("Income statement", "Balance sheet and release of capital")
PREMIUM = 310.3688021
TO_THE_CENT = 0.0051
BARE = {"expenses": (), "initial_expense": 0, "asset_return": 0.06, "risk_free": 0.05}

AS_PRICED = {
    "Premium": (310.37, 0, 0, 0, 0, 0),
    "Claims": (0, 50, 55, 60, 65, 70),
    "Expenses": (35, 5, 5.5, 6, 6.5, 7),
}
EXHIBIT_1 = AS_PRICED | {
    "Investment income": (0, 21.59, 18.57, 14.94, 10.66, 5.70),
    "Total income": (310.37, 21.59, 18.57, 14.94, 10.66, 5.70),
    "Increase in liability": (275.37, -38.49, -46.30, -54.58, -63.35, -72.65),
    "Total disbursements": (310.37, 16.51, 14.20, 11.42, 8.15, 4.35),
    "Gain before tax": (0, 5.08, 4.37, 3.52, 2.51, 1.34),
    "Tax": (0, 1.78, 1.53, 1.23, 0.88, 0.47),
    "Net gain": (0, 3.30, 2.84, 2.29, 1.63, 0.87),
    "Assets": (308.41, 265.30, 213.44, 152.31, 81.36, 0),
    "Liability": (275.37, 236.87, 190.57, 135.99, 72.65, 0),
    "Surplus": (33.04, 28.42, 22.87, 16.32, 8.72, 0),
    "Capital released": (-33.04, 7.92, 8.40, 8.84, 9.23, 9.59),
}
EXHIBIT_2 = AS_PRICED | {
    "Investment income": (0, 21.36, 18.41, 14.84, 10.61, 5.68),
    "Total income": (310.37, 21.36, 18.41, 14.84, 10.61, 5.68),
    "Increase in liability": (272.47, -37.66, -45.56, -53.96, -62.89, -72.39),
    "Total disbursements": (307.47, 17.34, 14.94, 12.04, 8.61, 4.61),
    "Gain before tax": (2.90, 4.02, 3.47, 2.79, 2.00, 1.07),
    "Tax": (1.02, 1.41, 1.21, 0.98, 0.70, 0.37),
    "Net gain": (1.89, 2.62, 2.25, 1.82, 1.30, 0.69),
    "Assets": (305.16, 262.98, 211.95, 151.52, 81.08, 0),
    "Liability": (272.47, 234.80, 189.24, 135.29, 72.39, 0),
    "Surplus": (32.70, 28.18, 22.71, 16.23, 8.69, 0),
}
EXHIBIT_3 = AS_PRICED | {
    "Investment income": (0, 21.59, 18.57, 12.94, 12.03, 6.45),
    "Total income": (310.37, 21.59, 18.57, 12.94, 12.03, 6.45),
    "Increase in liability": (275.37, -38.49, -46.30, -56.36, -62.20, -72.01),
    "Total disbursements": (310.37, 16.51, 14.20, 9.64, 9.30, 4.99),
    "Gain before tax": (0, 5.08, 4.37, 3.30, 2.73, 1.46),
    "Tax": (0, 1.78, 1.53, 1.16, 0.95, 0.51),
    "Net gain": (0, 3.30, 2.84, 2.15, 1.77, 0.95),
    "Assets": (308.41, 265.30, 213.44, 150.32, 80.65, 0),
    "Liability": (275.37, 236.87, 190.57, 134.21, 72.01, 0),
    "Surplus": (33.04, 28.42, 22.87, 16.11, 8.64, 0),
}
EXHIBIT_4 = AS_PRICED | {
    "Investment income": (0, 21.59, 18.57, 14.94, 10.72, 5.72),
    "Total income": (310.37, 21.59, 18.57, 14.94, 10.72, 5.72),
    "Increase in liability": (275.37, -38.49, -46.30, -53.86, -63.81, -72.90),
    "Total disbursements": (310.37, 16.51, 14.20, 12.14, 7.69, 4.10),
    "Gain before tax": (0, 5.08, 4.37, 2.80, 3.03, 1.62),
    "Tax": (0, 1.78, 1.53, 0.98, 1.06, 0.57),
    "Net gain": (0, 3.30, 2.84, 1.82, 1.97, 1.05),
    "Assets": (308.41, 265.30, 213.44, 153.12, 81.65, 0),
    "Liability": (275.37, 236.87, 190.57, 136.71, 72.90, 0),
    "Surplus": (33.04, 28.42, 22.87, 16.41, 8.75, 0),
}
EXHIBIT_5 = AS_PRICED | {
    "Investment income": (0, 21.59, 18.57, 14.94, 10.82, 5.78),
    "Total income": (310.37, 21.59, 18.57, 14.94, 10.82, 5.78),
    "Claims": (0, 50, 55, 60, 66, 71),
    "Expenses": (35, 5, 5.5, 6, 6.6, 7.1),
    "Increase in liability": (275.37, -38.49, -46.30, -52.56, -64.33, -73.68),
    "Total disbursements": (310.37, 16.51, 14.20, 13.44, 8.27, 4.42),
    "Gain before tax": (0, 5.08, 4.37, 1.50, 2.55, 1.36),
    "Tax": (0, 1.78, 1.53, 0.53, 0.89, 0.48),
    "Net gain": (0, 3.30, 2.84, 0.98, 1.66, 0.88),
    "Assets": (308.41, 265.30, 213.44, 154.57, 82.53, 0),
    "Liability": (275.37, 236.87, 190.57, 138.01, 73.68, 0),
    "Surplus": (33.04, 28.42, 22.87, 16.56, 8.84, 0),
}
EXHIBITS = {
    "exhibit 1": ({}, EXHIBIT_1, (10, 10, 10, 10, 10)),
    "exhibit 2": ({"premium": PREMIUM, "required_return": 0.08}, EXHIBIT_2, (8, 8, 8, 8, 8)),
    "exhibit 3": (
        {"change_year": 3, "new_asset_return": 0.08, "new_required_return": 0.11},
        EXHIBIT_3,
        (10, 10, 9.4, 11, 11),
    ),
    "exhibit 4": ({"change_year": 3, "new_required_return": 0.12}, EXHIBIT_4, (10, 10, 8, 12, 12)),
    "exhibit 5": (
        {"change_year": 3, "new_cash_flows": (66, 71), "new_expenses": (6.6, 7.1)},
        EXHIBIT_5,
        (10, 10, 4.3, 10, 10),
    ),
}


@pytest.mark.parametrize(("changes", "printed", "returns"), EXHIBITS.values(), ids=EXHIBITS)
def test_the_exhibits_row_by_row(changes, printed, returns):
    found = columns(valued(Direct, **changes), *STATEMENTS)
    for label, row in printed.items():
        assert found[label] == approx(row, abs=TO_THE_CENT), label
    assert [100 * each for each in found["Return on equity"][1:]] == approx(returns, abs=0.05)


def test_exhibit_1_earns_ten_percent_on_its_capital_at_a_liability_rate_of_5_99():
    outcome = valued(Direct)
    assert outcome.figures["internal_rate_of_return"] == approx(0.1)
    assert outcome.figures["liability_rate"] == approx(0.0599, abs=5e-5)
    assert columns(outcome, "By an adjusted discount rate")["Cash flow"] == (55, 60.5, 66, 71.5, 77)


def test_endnote_40_with_its_last_two_figures_corrected():
    added = columns(valued(Direct, risk_free=0.04), "As participating business")["Adjustment"]
    assert added == approx((2.77, 2.38, 1.92, 1.37, 0.73), abs=TO_THE_CENT)


@pytest.mark.parametrize("observed", [(0.065, 0.15, 0.09), (0.07, 0.15, 0.158), (0.07, 0.21, 0.09)])
def test_the_three_sets_of_part_2_give_one_rate(observed):
    assert Basis(*observed, tax_rate=0).liability_rate == approx(0.0574, abs=5.1e-5)


def test_the_guaranteed_interest_contract_of_part_3():
    outcome = valued(Direct, **BARE, cash_flows=(0, 1000), required_return=0.09, capital_ratio=0.08)
    assert outcome.figures["liability_rate"] == approx(0.0537, abs=5e-5)
    assert outcome.answer.amount == approx(900.63, abs=TO_THE_CENT)
    assert "margin is negative" in outcome.warnings[0]


def test_the_property_and_casualty_claim_of_part_3():
    figures = valued(Direct, **BARE, cash_flows=(525,), required_return=0.12, capital_ratio=0.25).figures
    assert figures["liability_rate"] == approx(0.02885, abs=5e-6)
    assert (figures["fair_value"], figures["margin"]) == approx((510.28, 10.28), abs=TO_THE_CENT)
    assert figures["market_value_margins"] == approx((10.79,), abs=TO_THE_CENT)


def test_dividends_are_valued_and_paid_with_the_other_cash_flows():
    outcome = valued(Direct, dividends=(0, 0, 0, 0, 10))
    assert outcome.answer.amount == approx(275.37 + 10 / 1.059938**5, abs=TO_THE_CENT)
    assert columns(outcome, *STATEMENTS)["Dividends"] == (0, 0, 0, 0, 0, 10)


def test_the_required_return_follows_interest_rates_unless_it_is_given():
    found = columns(valued(Direct, change_year=3, new_asset_return=0.08), *STATEMENTS)
    assert found["Net gain"] == approx(EXHIBIT_3["Net gain"], abs=TO_THE_CENT)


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
