import pytest

from valuation.contracts.contract import Market
from valuation.contracts.engine import ContractInputs, value_contract
from valuation.contracts.methods.distributable_earnings import DistributableEarnings
from valuation.errors import InputError

SMALL = {"premium": 1000, "rate": 0.07, "paths": 200, "years": 10}


def valued(**terms):
    return value_contract(ContractInputs.checked(method="distributable_earnings", terms=SMALL | terms)).outcome


def by_strategy(outcome, title, label):
    exhibit = next(each for each in outcome.exhibits if each.title == title)
    column = next(each for each in exhibit.workings.table if each.label == label)
    return dict(zip(exhibit.rows, column.values, strict=True))


@pytest.fixture(scope="module")
def example():
    return valued(**DistributableEarnings.example, years=30)


def test_the_examples_identities_hold_and_its_result_is_small(example):
    assert [each.name for each in example.agreements if not each.holds] == []
    assert example.answer.amount == by_strategy(example, "Strategies", "OAVDE")["Ladder"]
    assert len(example.canonical_json()) < 100_000


def test_a_ladder_beats_investing_long_and_spreads_are_skewed_as_in_table_1(example):
    spreads, deviations, skewness, kurtosis = (
        by_strategy(example, "Spread for the price", label)
        for label in ("Option-adjusted spread", "Standard deviation", "Skewness", "Excess kurtosis")
    )
    adjusted = by_strategy(example, "Strategies", "Risk-adjusted value")
    assert spreads["Ladder"] > spreads["Invest long"]
    assert deviations["Ladder"] < deviations["Invest long"]
    assert adjusted["Ladder"] > adjusted["Invest long"]
    assert max(skewness.values()) < 0 < min(kurtosis.values())


def test_the_designs_cost_yield_in_the_order_of_table_2(example):
    yields = by_strategy(example, "Yield for the price", "Option-adjusted yield")
    assert yields["Ladder"] > yields["Return of premium"] > yields["Bail-out"] > yields["6% for five years"]


def test_a_cap_shortens_duration_and_raises_convexity_as_in_table_3(example):
    title = "Duration, convexity and the price curve"
    durations, convexities = (by_strategy(example, title, f"OAVDE {label}") for label in ("duration", "convexity"))
    assert 0 < durations["Cap at 9%"] < durations["Ladder"]
    assert convexities["Ladder"] < convexities["Cap at 9%"] < 0


def test_deterministic_pricing_overstates_the_yield(example):
    certain = valued(margin=0.02, guarantee=0.04, years=30, volatility=0)
    assert certain.figures["option_adjusted_yield"] > example.figures["option_adjusted_yield"] + 0.005


@pytest.mark.parametrize(("basis", "generalised"), [("spread", True), ("yield", True), ("spread", False)])
def test_a_solved_rate_gives_the_price_back(basis, generalised):
    terms = {"price": 40, "discount_at": basis, "generalised": generalised}
    rate = valued(**terms).figures[f"option_adjusted_{basis}"]
    assert valued(**terms, hurdle=rate).answer.amount == pytest.approx(40, rel=1e-9)


def test_at_the_cost_of_funds_the_liabilities_are_worth_the_cash_received():
    spread = valued().figures["cost_of_funds_spread"]
    assert valued(liability_spread=spread).figures["market_value_of_liabilities"] == pytest.approx(930)


def test_a_price_carries_each_strategys_extra_investment():
    figures = valued(price=40, strategies=[{"name": "Plain"}, {"name": "Floor", "return_of_premium": True}]).figures
    assert (figures["price"], figures["price_2"]) == pytest.approx((40, 40 + 70 * (0.65 + 0.05)))


@pytest.mark.parametrize(("basis", "hurdle"), [("yield", 0.12), ("spread", 0.05)])
def test_no_value_is_added_in_a_year_that_goes_as_expected(basis, hurdle):
    figures = valued(volatility=0, discount_at=basis, hurdle=hurdle).figures
    assert (figures["value_added"], figures["total_return"]) == pytest.approx((0, 0.12), abs=1e-9)


def test_a_rise_in_rates_adds_what_it_would_have_added_a_year_earlier():
    outcome = valued(volatility=0, rate_change=0.02, strategies=[{"name": "Long", "invest": "long"}])
    shifted = by_strategy(outcome, "Duration, convexity and the price curve", "+2.00%")["Long"]
    assert outcome.figures["value_added"] == pytest.approx(1.12 * (shifted - outcome.answer.amount), rel=0.05)
    assert outcome.figures["value_added"] < 0


def test_more_comfort_needs_more_capital():
    plan = [{"name": "Long", "invest": "long"}]
    less, more = (valued(strategies=plan, comfort_level=level).figures for level in (0.9, 0.99))
    assert 0 < less["capital"] < more["capital"]
    assert more["capital_ratio"] == pytest.approx(more["capital"] / 930)


def test_the_seed_decides_the_figures():
    assert valued() == valued()
    assert valued(seed=2).answer != valued().answer


def test_a_block_that_only_loses_has_a_value_and_says_that_it_has_no_yield():
    outcome = valued(guarantee=0.3)
    assert outcome.answer.amount < 0
    assert outcome.figures["option_adjusted_yield"] is outcome.figures["duration"] is None
    assert "“Ladder” has no option-adjusted yield: no rate from −50% to 1,000% gives the price." in outcome.warnings


@pytest.mark.parametrize(
    "terms",
    [
        {"death_rate": 1},
        {"rate": -0.01, "mean_reversion": 0, "surrender_charges": []},
        {"rate": 0, "volatility": 0, "required_surplus": 0, "acquisition_cost": 0},
        {"strategies": [{"name": "Far", "cap_strike": 0.5, "invest": "purchase_duration", "longest": 1}]},
    ],
)
def test_the_identities_hold_at_the_edges(terms):
    assert all(each.holds for each in valued(**terms).agreements)


def test_progress_rises_and_can_stop_the_work():
    shares = []

    def stop_half_way(share):
        shares.append(share)
        if share > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        DistributableEarnings(**SMALL).value(Market(progress=stop_half_way))
    assert len(shares) > 2 and shares == sorted(shares)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"rate": None}, "Give a risk-free rate"),
        ({"tax_rate": 1}, "Tax rate"),
        ({"paths": 20_002}, "Paths"),
        ({"paths": 201}, "Paths"),
        ({"years": 51}, "Years"),
        ({"volatilty": 0.01}, "(?i)volatilty"),
        ({"highest_lapse": 0.05}, "below a base lapse rate"),
        ({"volatility": 0.05, "mean_reversion": 0, "years": 12, "rate": -0.1, "paths": 10_000}, "A path reaches"),
        ({"strategies": []}, "from 1 to 10"),
        ({"strategies": [{"name": "A"}] * 2}, "Two strategies are named “A”"),
        ({"strategies": [{"name": "A", "shortest": 20}]}, "shortest rung"),
        ({"strategies": [{"name": "A", "cap_strike": 0.09, "cap_years": 11}]}, "past the 10 projected"),
        ({"guarantee": 0.04, "strategies": [{"name": "A", "higher_guarantee": 0.03}]}, "higher guarantee is below"),
    ],
)
def test_bad_terms_are_refused_with_the_cause(terms, message):
    with pytest.raises(InputError, match=message):
        valued(**terms)
