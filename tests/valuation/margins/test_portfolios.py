import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.examples import line_of, published, triangle, valued
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.errors import InputError, NoValue
from valuation.inputs import Inputs
from valuation.liabilities import stored_book
from valuation.margins.capital import OpeningAmount, Ratio, StandardFormula
from valuation.margins.correlation import NotACorrelation, require_valid
from valuation.margins.equivalents import calibrated
from valuation.margins.standard_formula import correlations
from valuation.reading.matrices import read_matrix

PAYMENTS = st.lists(st.integers(1, 1000), min_size=2, max_size=12)
RATES = st.integers(-2, 9).map(lambda points: points / 100)
VARIATIONS = st.integers(5, 60).map(lambda points: points / 100)
ONE_FORMULA = ("cea", "sst", "constant_capital", "solvency2", "solvency2_2027", "solvency_uk")


def pair(first, second, correlation, rate=0.0, **basis):
    matrix = None if correlation is None else [[1, correlation], [correlation, 1]]
    return Inputs(curve=Curve.flat(rate), lines=[first, second], correlation=matrix, timing="end", **basis)


def test_capital_combines_by_the_square_root_and_goes_back_by_euler_shares():
    lines = [line_of([100], OpeningAmount(amount=amount)) for amount in (30, 40)]
    total = value(pair(*lines, 0)).total
    assert total.capital == approx([50])
    assert total.margins["cea"].by_line == approx([0.04 * 18, 0.04 * 32])
    assert total.margins["cea"].stand_alone == approx(0.04 * 70)
    assert total.margins["straw_man"].margin == approx(0.08 * 50)


def test_a_reference_companys_ratios_get_no_further_credit():
    lines = [line_of([100], Ratio(ratio=0.3, diversified=True)), line_of([100], 0.4)]
    assert value(pair(*lines, 0)).total.capital == approx([70])


def test_operational_risk_is_added_after_the_standard_formula_combines():
    lines = [line_of([amount], StandardFormula(segment=segment)) for amount, segment in ((100, "1"), (300, "4"))]
    (_, between), _ = correlations(["1", "4"])
    assert value(pair(*lines, between)).total.capital == approx([math.sqrt(27**2 + 90**2 + 2 * 0.25 * 27 * 90) + 12])


def test_the_copula_gives_the_deviation_of_two_lognormals():
    lines = [line_of([100], variation=0.2), line_of([300], variation=0.1)]
    covariance = 100 * 300 * math.expm1(0.5 * math.sqrt(math.log1p(0.04) * math.log1p(0.01)))
    sd = math.sqrt(20**2 + 30**2 + 2 * covariance)
    found = value(pair(*lines, 0.5)).total.margins["sd_multiple"]
    assert found.by_line == approx([(20**2 + covariance) / sd, (30**2 + covariance) / sd], rel=0.005)


@settings(max_examples=12)
@given(PAYMENTS, PAYMENTS, VARIATIONS, RATES, st.sampled_from([-1, -0.3, 0, 0.5, 0.9]))
def test_allocations_add_up_and_less_correlation_never_costs_more(first, second, variation, rate, correlation):
    lines = line_of(first, 0.3, variation=variation), line_of(second, StandardFormula(segment="6"), variation=0.2)
    less, full = (value(pair(*lines, each, rate)) for each in (correlation, 1))
    for key, margin in less.total.margins.items():
        alone = sum(line.margins[key].margin for line in full.lines)
        assert sum(margin.by_line) == approx(margin.margin)
        assert (margin.stand_alone, full.total.margins[key].margin) == approx((alone, alone))
        assert key not in (*ONE_FORMULA, "cte", "sd_multiple") or margin.margin <= alone * (1 + 1e-9)


def test_a_correlation_next_to_one_gives_the_sum_through_the_whole_calculation():
    lines = line_of([5, 4, 3], StandardFormula(segment="2"), variation=0.3), line_of([9, 1], 0.2, variation=0.1)
    for key, margin in value(pair(*lines, 1 - 1e-7)).total.margins.items():
        assert margin.margin == approx(
            margin.stand_alone, rel=0.1 if key not in ("percentile", "cte", "sd_multiple") else 0.002
        )


@settings(max_examples=25)
@given(PAYMENTS, VARIATIONS, RATES, st.sampled_from(["mid", "end"]))
def test_a_margins_implied_parameters_give_it_back(payments, variation, rate, timing):
    basis = {"rate": rate, "timing": timing, "line": {"variation": variation}}
    for margin in list(valued(payments, **basis).margins.values())[::3]:
        methods = {"risk_free_minus": {"spread": margin.implied_spread}}
        methods |= (
            {"percentile": {"level": margin.implied_percentile}}
            if margin.implied_percentile < 0.9999 and margin.implied_percentile > 0.0001
            else {}
        )
        methods |= {"cea": {"cost": margin.implied_cost_of_capital}} if 0 <= margin.implied_cost_of_capital <= 1 else {}
        again = valued(payments, methods=methods, **basis).margins.values()
        assert [each.margin for each in again] == approx([margin.margin] * len(methods), abs=1e-6)


@settings(max_examples=30)
@given(PAYMENTS, RATES)
def test_the_identities_between_methods(payments, rate):
    methods = {"share_of_fair_value": {}, "risk_free_minus": {"spread": 0.08 * 0.25}, "straw_man": {}}
    found = valued(payments, rate=rate, timing="end", methods=methods).margins
    assert found["share_of_fair_value"].margin == approx(found["risk_free_minus"].margin)
    funds = 0.25 + found["straw_man"].margin / (found["straw_man"].fair_value - found["straw_man"].margin)
    same_funds = valued(payments, rate=rate, timing="end", methods={"total_funds": {"funds": funds}})
    assert same_funds.margins["total_funds"].margin == approx(found["straw_man"].margin)


@pytest.mark.parametrize("place", [0, None])
def test_a_calibration_gives_the_margin_in_a_new_run(place):
    lines = line_of(published("taylor-ashe"), 0.3), line_of([3e6, 1e6], OpeningAmount(amount=2e6), variation=0.2)
    inputs = pair(*lines, 0.25, 0.03, simulations=2000)
    book, methods = stored_book(inputs, value(inputs), False, place), dict(inputs.methods)
    with pytest.raises(NoValue, match="no parameter"):
        calibrated(methods.pop("undiscounted"), book, 2e6)
    with pytest.raises(NoValue, match="gives more"):
        calibrated(methods["apra"], book, 1000)
    methods = {key: each.changed(**{each.lever: calibrated(each, book, 2e6)}) for key, each in methods.items()}
    again = value(inputs.changed(methods=methods))
    assert [each.margin for each in (again.total if place is None else again.lines[0]).margins.values()] == approx(
        [2e6] * len(methods)
    )


def test_origins_share_a_margin_by_what_they_hold():
    shares = valued(
        published("taylor-ashe"), line={"adjustments": {"unearned": {"premium": 1e6, "loss_ratio": 1}}}
    ).origin_shares
    assert (sum(each.over_time for each in shares), sum(each.today for each in shares)) == approx((1, 1))
    assert (shares[0].today, shares[-1].origin) == (0, "Unearned exposure")
    assert shares[1].over_time < shares[1].today and shares[-2].over_time > shares[-2].today


@pytest.mark.parametrize(
    ("adjustments", "reserves"),
    [({"earned_share": 0.75}, [0, 50, 62.5]), ({"unearned": {"premium": 400, "loss_ratio": 0.75}}, [0, 50, 100, 150])],
)
def test_net_of_a_triangle_origins_share_by_their_net_reserves(adjustments, reserves):
    gross, net = (triangle([[a, 2 * a, 3 * a], [a, 2 * a], [a]]) for a in (100, 50))
    line = {"adjustments": adjustments, "reinsurance": {"net": {"triangle": net}}}
    shares = valued(gross, rate=0, line=line).net.origin_shares
    assert [each.today for each in shares] == approx([each / sum(reserves) for each in reserves])


def test_the_nearest_matrix_is_that_of_higham_2002():
    with pytest.raises(NotACorrelation, match="cannot all hold") as refusal:
        require_valid([[1, 1, 0], [1, 1, 1], [0, 1, 1]], "ABC")
    assert np.array(refusal.value.nearest)[0] == approx([1, 0.7607, 0.1573], abs=2e-4)
    require_valid(refusal.value.nearest, "ABC")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([[1, 2], [2, 1]], "outside"),
        ([[0.9, 0], [0, 1]], "must be 1"),
        ([[1, 0.2], [0.3, 1]], "one way round"),
        ([[1]], "2 rows"),
    ],
)
def test_what_is_no_correlation_matrix_is_refused(rows, words):
    with pytest.raises(InputError, match=words):
        require_valid(rows, "AB")


@pytest.mark.parametrize(
    "text",
    [
        "1\t0.5\t0.25\n0.5\t1\t0\n0.25\t0\t1",
        "1\n0.5 1\n0.25 0 1\n",
        "1,0.5,0.25\n,1,0\n,,1",
        "100%;50%;25%\n50%;100%;0%\n25%;0%;100%",
        "1\t0,5\t0,25\n0,5\t1\t0\n0,25\t0\t1",
        "\tFire\tmotor\tMarine hull\nFire\t1\nMotor\t0.25\t1\nMarine hull\t0\t0.5\t1",
        "Line,Motor,Marine hull,Fire\nFire,0.25,0,1\nMotor,1,0.5,0.25\nMarine hull,0.5,1,0",
    ],
)
def test_a_matrix_as_people_paste_it(text):
    assert read_matrix(text, ["Motor", "Marine hull", "Fire"]) == [[1, 0.5, 0.25], [0.5, 1, 0], [0.25, 0, 1]]


@pytest.mark.parametrize(
    ("text", "words"), [("X\t1\nB\t0\t1", "names X and B"), ("1\n\t1", "no figure for A"), ("1\t0\nx\t1", "Row 2")]
)
def test_a_pasted_matrix_that_does_not_fit_says_why(text, words):
    with pytest.raises(InputError, match=words):
        read_matrix(text, ["A", "B"])


def test_net_figures_are_not_called_gross_for_a_line_without_reinsurance():
    lines = [
        line_of([80], name=name, variation=0.1, reinsurance=ceded)
        for name, ceded in (("A", {"share": 0.2}), ("B", None))
    ]
    result = value(Inputs(curve=Curve.flat(0.04), lines=lines))
    said = [[line.margins["solvency2"].cautions for line in result.side(net)[0]] for net in (False, True)]
    assert all("are gross" in cautions[0] for cautions in said[0]) and said[1] == [(), ()]
