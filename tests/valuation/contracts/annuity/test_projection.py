import numpy as np
import pytest

from valuation.contracts.annuity.bonds import BondPrices, Bonds
from valuation.contracts.annuity.projection import project
from valuation.contracts.annuity.rate_paths import HullWhite, sampling_error, simulate
from valuation.contracts.annuity.strategy import Strategy
from valuation.contracts.contract import Market
from valuation.contracts.methods.distributable_earnings import DistributableEarnings
from valuation.discounting.curves import Curve

RISING = Curve(terms=(1, 10, 30), rates=(0.04, 0.07, 0.075))
FLAT = Curve.flat(0.07)


def projected(plan, curve=FLAT, shift=0.0, **terms):
    terms = DistributableEarnings(**{"premium": 100, "paths": 200, "volatility": 0} | terms)
    model = HullWhite(curve, terms.mean_reversion, terms.volatility)
    paths = simulate(model, terms.paths, terms.years, terms.seed).refitted(shift)
    return project(terms, Strategy(name="Plan", **plan), model, paths), paths


def test_with_no_volatility_the_value_is_that_of_a_projection_by_hand():
    d1, d2, d3 = 1.03**-1, 1.05**-2, 1.06**-3
    coupon = (1 - d3) / (d1 + d2 + d3)
    credited = coupon - 0.02
    reserve0 = 1000 * 0.95
    invested = 0.04 * reserve0 - 0.7 * (1000 - 60 - reserve0)

    account1 = 1000 * (1 + credited)
    lapse = 0.1 + 5 * (d1 / d2 - 1 - 0.01 - credited - 0.05 / 4)
    benefits1 = account1 * (0.01 + 0.99 * lapse * 0.95)
    left = account1 * 0.99 * (1 - lapse)
    reserve1 = left * 0.98
    loss1 = 1.04 * (reserve0 - reserve1) * (1 - (coupon * d2 + (1 + coupon) * d3) / d1)
    profit1 = coupon * 1.04 * reserve0 - loss1 - benefits1 - 3 - (reserve1 - reserve0)
    earnings1 = 0.7 * profit1 + 0.04 * (reserve0 - reserve1)

    benefits2 = left * (1 + credited) * (0.01 + 0.99 * 0.98)
    loss2 = 1.04 * reserve1 * (1 - (1 + coupon) * d3 / d2)
    earnings2 = 0.7 * (coupon * 1.04 * reserve1 - loss2 - benefits2 - 0.003 * left + reserve1) + 0.04 * reserve1

    contract = DistributableEarnings(
        premium=1000, years=2, paths=200, volatility=0, margin=0.02, surrender_charges=(0.05, 0.02), lapse_rate=0.1,
        lapse_sensitivity=5, market_term=1, competitor_margin=0.01, payback_years=4, acquisition_cost=0.06,
        tax_rate=0.3, required_surplus=0.04, discount_at="spread", hurdle=0.03, generalised=False,
        strategies=[{"name": "Three years", "invest": "long", "longest": 3}],
    )  # fmt: skip
    figures = contract.value(Market(Curve(terms=(1, 2, 3), rates=(0.03, 0.05, 0.06)))).figures
    assert lapse > 0.1
    assert figures["distributable_earnings"] == pytest.approx((-invested, earnings1, earnings2))
    assert figures["oavde"] == pytest.approx((earnings1 + earnings2 / (d1 / d2 + 0.03)) / 1.06)
    assert figures["market_value_of_liabilities"] == pytest.approx(
        (benefits1 + 3) * d1 + (benefits2 + 0.003 * left) * d2
    )
    first = 0.7 * (profit1 - 0.04 * reserve0 * coupon + loss1 * 0.04 / 1.04) / (1 + 0.7 * 0.03)
    second = (earnings2 - 0.04 * reserve1 - 0.7 * (0.04 * reserve1 * coupon - loss2 * 0.04 / 1.04)) / (1 + 0.7 * 0.03)
    assert figures["capital"] == pytest.approx(max(-first, -first - second / (1 + 0.7 * (d1 / d2 - 1))))


@pytest.mark.parametrize(
    "plan",
    [
        {"return_of_premium": True, "cap_strike": 0.08},
        {"invest": "long", "bail_out": 0.005},
        {"invest": "portfolio_duration", "higher_guarantee": 0.06},
        {"invest": "purchase_duration", "duration": 4.6},
    ],
)
def test_the_balance_sheet_balances_on_every_path_and_no_money_leaks(plan):
    accounts, paths = projected(plan, RISING, volatility=0.015, paths=2200)
    assert np.abs(accounts.assets - accounts.reserve - accounts.surplus).max() < 1e-9
    paid = (accounts.benefits + accounts.expenses + accounts.tax + accounts.earnings)[1:]
    worth = (paid / np.cumprod(1 + paths.rates, axis=0)).sum(axis=0)
    bought = accounts.assets[0, 0] - accounts.hedge[0, 0]
    assert worth.mean() == pytest.approx(bought, abs=4 * sampling_error(worth))


def test_a_bond_that_goes_missing_breaks_the_balance_sheets_agreement(monkeypatch):
    collect = Bonds.collect
    monkeypatch.setattr(Bonds, "collect", lambda bonds: (collect(bonds)[0], 0.0))
    outcome = DistributableEarnings(premium=100, rate=0.05, paths=200, years=5).value(Market())
    assert any("assets equal reserves" in each.name and not each.holds for each in outcome.agreements)


def test_purchases_bring_the_portfolio_to_its_target_duration():
    bonds = Bonds(Strategy(name="Five", invest="portfolio_duration", duration=5), 1)
    years = np.arange(1, 26)
    for rate in (0.04, 0.06):
        zeros = (1 + rate) ** -years.astype(float)
        bonds.collect()
        bonds.buy(np.array([100.0]), BondPrices(zeros[:, None]))
        payments = [bonds.faces[row, 0] + bonds.coupons[row:, 0].sum() for row in range(25)]
        assert np.average(years, weights=payments * zeros) == pytest.approx(5)


def test_a_ladder_buys_equal_amounts_at_par():
    bonds = Bonds(Strategy(name="Ladder", shortest=2, longest=4), 1)
    bonds.buy(np.array([90.0]), BondPrices(1.05 ** -np.arange(1.0, 5)[:, None]))
    assert bonds.faces[:, 0] == pytest.approx([0, 30, 30, 30])
    assert bonds.coupons[:, 0] == pytest.approx([0, 1.5, 1.5, 1.5])


def test_a_return_of_premium_floors_the_cash_value_and_the_reserve():
    accounts, _ = projected({"return_of_premium": True}, death_rate=0)
    assert accounts.reserve[0, 0] == pytest.approx(100)
    assert accounts.benefits[1, 0] == pytest.approx(0.04 * 100)


def test_a_bail_out_waives_the_charge_once_the_rate_has_dropped():
    accounts, _ = projected({"bail_out": 0.01, "invest": "long", "longest": 1}, shift=-0.02, death_rate=0)
    assert accounts.lapse[1:3, 0] == pytest.approx([0.04, 0.29])
    assert accounts.benefits[1:3, 0] == pytest.approx([105.25 * 0.04 * 0.93, 105.25 * 0.96 * 1.0325 * 0.29])
    assert (accounts.reserve == accounts.account).all()


def test_a_higher_guarantee_gives_way_to_the_ordinary_one():
    accounts, _ = projected({"higher_guarantee": 0.06, "guarantee_years": 2}, Curve.flat(0.05), guarantee=0.04)
    assert accounts.credited[1:4, 0] == pytest.approx([0.06, 0.06, 0.04])


@pytest.mark.parametrize(("shift", "credited"), [(0.02, [0.0525, 0.0625, 0.0675]), (-0.02, [0.0525, 0.0325, 0.0325])])
def test_the_market_rule_lags_a_rise_and_follows_a_fall(shift, credited):
    assert projected({}, shift=shift, crediting="market")[0].credited[1:4, 0] == pytest.approx(credited)
