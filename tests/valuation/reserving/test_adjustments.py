from datetime import date

import pytest
from pytest import approx

from tests.examples import SMALL, flows, selected, triangle, valued
from valuation.errors import InputError


def adjusted(data, reinsurance=None, valuation_date=None, **adjustments):
    line = {"adjustments": adjustments, "reinsurance": reinsurance}
    return valued(data, line=line, timing="end", valuation_date=valuation_date)


def loading(name, *scenarios, **kind):
    return {"name": name, "scenarios": [{"probability": p, "effect": effect} for p, effect in scenarios], **kind}


def test_inflation_compounds_by_calendar_year():
    inflation = {"first_year": 2024, "rates": [0.1, 0.02]}
    assert flows(adjusted(triangle(SMALL), inflation=inflation)) == [(1, 230 * 1.1), (2, 60 * 1.1 * 1.02)]
    in_june = adjusted([100, 100], valuation_date=date(2024, 6, 30), inflation=inflation)
    assert flows(in_june) == [(1, 100 * (1.1 * 1.02) ** 0.5), (2, 100 * 1.1**0.5 * 1.02**1.5)]


def test_unearned_exposure_is_one_more_origin():
    result = adjusted(triangle(SMALL), unearned={"premium": 330, "loss_ratio": 0.5})
    assert flows(result) == [(1, 230 + 100), (2, 60 + 50), (3, 15)]


def test_the_earned_share_of_a_part_year():
    at_september = triangle(SMALL, ages=[9, 21, 33])
    assert "has not yet ended" in valued(at_september).warnings[0]
    result = adjusted(at_september, earned_share=0.75)
    assert result.undiscounted == approx(30 + 0.75 * 660 - 400)
    assert not any("has not yet ended" in warning for warning in result.warnings)


def test_the_loadings_of_giro_appendix_b_add():
    practice = loading("Practice", (0.05, 0.1), (0.2, 0.05), (0.5, 0), (0.25, -0.05))
    result = adjusted([850], loadings=[loading("Courts", (0.02, 0.1)), practice])
    assert [step.undiscounted for step in result.bridge] == approx([850, 850 * 0.002, 850 * 0.0025])


def test_an_inflation_scenario_is_valued_on_the_cash_flows():
    result = adjusted([100, 100], loadings=[loading("Inflation", (0.5, 0.1), on_inflation=True)])
    assert result.undiscounted == approx(200 + 0.5 * (10 + 21))


def test_reinsurers_pay_their_share_of_claims_but_not_of_expense():
    result = adjusted([1000], {"share": 0.4, "bad_debt": 0.1}, handling_expense=0.05)
    assert [(step.label, approx(step.undiscounted)) for step in result.net.bridge] == [
        ("Projected claims", 1000),
        ("Claims handling expense", 50),
        ("Reinsurance recoveries", -400),
        ("Bad debt", 40),
    ]
    assert result.net.margins["cea"].margin == approx(result.margins["cea"].margin * 690 / 1050)
    assert sum(step.discounted for step in result.net.bridge) == approx(690 / 1.04)


def test_a_net_triangle_has_its_own_development():
    net = selected([[80, 100, 100], [160, 200], [300]])
    result = adjusted(triangle(SMALL), {"net": net, "bad_debt": 0.2})
    assert flows(result.net) == [(1, 75 + 0.2 * (230 - 75)), (2, 0.2 * 60)]
    assert result.net.reserve.total == approx(75)


@pytest.mark.parametrize(
    ("adjustments", "words"),
    [
        ({"unearned": {"premium": 1, "loss_ratio": 1}}, "needs a triangle or a"),
        ({"earned_share": 0.5}, "needs a triangle"),
    ],
)
def test_adjustments_that_need_origins_say_so(adjustments, words):
    with pytest.raises(InputError, match=words):
        adjusted([100], **adjustments)
