import math
from datetime import date

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from tests.examples import LONG_TAIL, published, triangle, valued
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.margins.capital import Entered, OpeningAmount, OwnRisk, Ratio, StandardFormula
from valuation.margins.company import ReferenceCompany, RegulatoryFactor
from valuation.margins.distributions import Lognormal, Simulated

# With no interest and year-end payments, the reserve is 600, 300 and 100, and the capital a tenth of that.
THREE_YEARS = [300, 200, 100]


def margin(key, data=THREE_YEARS, capital=0.1, rate=0, line=None, **parameters):
    return valued(data, capital=capital, rate=rate, timing="end", line=line, methods={key: parameters}).margins[key]


@pytest.mark.parametrize(
    ("key", "parameters", "expected"),
    [
        ("constant_capital", {}, 0.08 * 100),
        ("solvency2", {}, 0.06 * 100),
        ("solvency_uk", {"decay": 0.9, "floor": 0.85}, 0.04 * (60 + 0.9 * 30 + 0.85 * 10)),
        ("solvency2_2027", {}, 0.0475 * (60 + 0.96 * 30 + 0.96**2 * 10)),
        ("cea", {"growth": 0.1}, 0.04 * (60 + 1.1 * 30 + 1.21 * 10)),
        ("sst", {"market": 0.2, "new_business": 0.3}, 0.06 * (0.5 * 30 + 0.2 * 60 + 0.5 * 10)),
        ("total_funds", {"funds": 0.5}, 0.5 * (600 - 300 / 1.08 - 200 / 1.08**2 - 100 / 1.08**3)),
        ("risk_free_minus", {"spread": 0.5}, 300 * 2 + 200 * 4 + 100 * 8 - 600),
        ("fixed_factor", {"factor": 0.05}, 30),
        ("percentile-own", {"level": 0.5, "title": "Median"}, 600 / math.sqrt(1.04) - 600),
    ],
)
def test_by_hand(key, parameters, expected):
    assert margin(key, line={"variation": 0.2}, **parameters).margin == approx(expected)


@pytest.mark.parametrize(
    ("capital", "held"),
    [
        (Ratio(ratio=0.1, growth=0.5), [60, 45, 22.5]),
        (StandardFormula(segment="5"), [216, 108, 36]),
        (Entered(amounts=[50, 20, 10, 5]), [50, 20, 10, 5]),
    ],
)
def test_capital_by_hand(capital, held):
    result = valued(THREE_YEARS, capital=capital, rate=0, timing="end")
    assert result.capital == approx(held)
    assert result.margins["cea"].margin == approx(0.04 * sum(held))
    assert any("hold the opening one" in each for each in result.margins["straw_man"].cautions) == (held[0] != 216)


def test_unearned_premium_adds_its_risk_in_the_first_year_alone():
    unearned = {"adjustments": {"unearned": {"premium": 1000, "loss_ratio": 0}}}
    result = valued(
        triangle([[0.1, 200, 300], [0.1, 200], [0.1]]), capital=StandardFormula(segment="5"), rate=0, line=unearned
    )
    r, p = 0.11 * 399.9, 0.14 * 1000
    assert result.capital[:2] == approx([3 * math.sqrt(r * r + r * p + p * p) + 0.03 * 399.9, 0.36 * 100])


def test_england_verrall_and_wuthrich_2019():
    result = valued(published("taylor-ashe"), capital=OpeningAmount(amount=4_826_390), rate=0.03)
    assert (result.discounted, result.margins["solvency2"].margin) == approx((17_381_602, 811_153), abs=1)


def test_own_risk_is_three_standard_errors_or_says_why_not():
    result = valued(published("taylor-ashe"), capital=OwnRisk())
    assert result.capital[0] == approx(3 * 1_778_968)
    without = valued(triangle([[1, 2], [3]]), capital=OwnRisk()).margins
    assert "one-year risk, and there is none" in without["cea"].cautions[0] and without["undiscounted"].margin > 0


def test_giro_9_3_and_10_1():
    assert RegulatoryFactor(factor=0.14, uplift=1.5, discounted_share=0.8038).ratio == approx(0.261, abs=0.0005)
    company = ReferenceCompany(rating="A", spread=0, tax_rate=0.3, capital_ratios={"All": 1}, after_tax_return=0.1)
    result = valued(LONG_TAIL, target_return=company.target_return)
    assert result.margins["straw_man"].setting == approx(0.143 - 0.04, abs=0.0005)


def test_solvency_margins_leave_out_the_illiquidity_premium():
    basic, with_premium = (valued(LONG_TAIL, curve=Curve.flat(0.04).shifted(premium)).margins for premium in (0, 0.01))
    assert with_premium["solvency2"].margin == approx(basic["solvency2"].margin)
    assert with_premium["cea"].margin < basic["cea"].margin
    adjusted = valued(
        LONG_TAIL, curve=Curve.flat(0.04).changed(volatility_adjusted=True), line={"reinsurance": {"share": 0.1}}
    )
    assert "are gross" in adjusted.margins["solvency_uk"].cautions[0]
    assert "volatility adjustment" in adjusted.net.margins["solvency_uk"].cautions[0]


@pytest.mark.parametrize(("day", "first"), [(date(2027, 1, 29), "solvency2"), (date(2027, 1, 30), "solvency2_2027")])
def test_the_date_picks_the_solvency_rule_that_comes_first(day, first):
    assert list(valued(LONG_TAIL, valuation_date=day).margins)[3] == first


@pytest.mark.parametrize(("variation", "index"), [(0.05, 1.5), (0.8, 3)])
def test_both_distributions_agree_with_scipy(variation, index):
    sigma = math.sqrt(math.log1p(variation**2))
    theirs = stats.lognorm(sigma, scale=100 * math.exp(-(sigma**2) / 2))
    hazard = integrate.quad(lambda y: theirs.sf(math.exp(y)) ** (1 / index) * math.exp(y), -30, 20, points=[4, 5])[0]
    expected = [theirs.ppf(0.9), theirs.cdf(110), theirs.expect(lb=theirs.ppf(0.9), conditional=True), hazard - 100]
    simulated = Simulated.of(theirs.ppf((np.arange(10**6) + 0.5) / 10**6), "a grid")
    for ours, close in ((Lognormal(source="", mean=100, variation=variation), 1e-6), (simulated, 1e-3)):
        figures = [ours.quantile(0.9), ours.probability(110), ours.tail_mean(0.9), ours.hazard_loading(index)]
        assert figures[:3] == approx(expected[:3], rel=close)
        assert figures[3] == approx(expected[3], rel=close * 80)


def test_the_distribution_is_entered_else_simulated_else_macks():
    paid = published("taylor-ashe")
    entered, simulated, macks = (
        valued(paid, simulations=500, line={"variation": 0.3}),
        valued(paid, simulations=500),
        valued(paid),
    )
    assert entered.margins["sd_multiple"].margin == approx(0.3 * entered.discounted)
    assert macks.margins["sd_multiple"].margin == approx(2_447_095 / 18_680_856 * macks.discounted)
    before_scaling = simulated.distribution.discounted
    assert simulated.margins["percentile"].fair_value == approx(
        before_scaling.p75 / before_scaling.mean * simulated.discounted
    )
    assert [
        word in each.outcomes.source for word, each in (("entered", entered), ("bootstrap", simulated), ("Mack", macks))
    ] == [True] * 3


def test_apra_is_at_least_half_a_standard_deviation():
    assert margin("apra", line={"variation": 1.5}).margin == approx(450)


def test_the_parts_of_split_capital_cannot_exceed_it():
    with pytest.raises((InputError, ValueError), match="over 100%"):
        margin("sst", market=0.6, new_business=0.6)


@pytest.mark.parametrize(
    ("timing", "format_version", "sooner", "later"),
    [("mid", 2, 2.75, 3.25), ("end", 2, 2.7, 3.3), ("mid", 1, 3, 3), ("end", 1, 3, 4)],
)
def test_slower_payment_holds_capital_for_longer(timing, format_version, sooner, later):
    """A charge of 1 a year until the third year's payment, whose time moves by 0.25 or 0.3."""
    result = valued([0, 0, 100], rate=0, timing=timing, format_version=format_version)
    found = [each.margins["cea"] for each in result.sensitivities if each.subject == "Speed of payment"]
    assert found == approx([sooner, later])


def test_sensitivities_by_hand():
    result = valued([100], rate=0, capital=0.5, timing="end", line={"variation": 0.1})
    found = {
        (each.subject, each.change): (each.margins["cea"], each.margins["sd_multiple"]) for each in result.sensitivities
    }
    assert found["Interest", "1 point higher"] == approx((2 / 1.01**2, 10 / 1.01))
    assert found["Capital", "20% less"] == approx((1.6, 10))
    assert found["Cost of capital", "1 point higher"] == approx((2.5, 10))
    assert found["Speed of payment", "10% later"] == approx((2.2, 10))
    assert found["Inflation", "1 point higher"] == approx((2.02, 10.1))
