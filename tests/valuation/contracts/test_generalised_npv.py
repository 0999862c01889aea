import pytest
from pytest import approx

from tests.valuation.contracts.outcomes import valued
from valuation.contracts.methods.generalised_npv import GeneralisedNpv
from valuation.contracts.yearly import internal_rates


def test_the_pump_project_of_beckers_appendix_a():
    outcome = valued(GeneralisedNpv)
    after_a_year = 10000 - 10000 / 1.05
    assert outcome.figures["balances"] == approx((after_a_year / 1.23 - 1600, after_a_year, -10000))
    assert outcome.figures["ordinary_value"] == approx(-1600 + 10000 / 1.23 - 10000 / 1.23**2)
    assert "25.0% and 400.0%" in outcome.warnings[0]


def test_the_rate_follows_the_sign_of_the_balance_and_not_of_the_amount():
    outcome = valued(GeneralisedNpv, cash_flows=(-100, -10, 123))
    assert outcome.answer.amount == approx(-100 + 90 / 1.23)
    assert outcome.warnings == ()


@pytest.mark.parametrize(
    ("cash_flows", "rates"),
    [((-100, 110), [0.1]), ((0, -100, 0, 121, 0), [0.1]), ((-1, 2, -1), [0]), ((1, 2), []), ((0, 0), []), ((5,), [])],
)
def test_internal_rates(cash_flows, rates):
    assert internal_rates(cash_flows) == approx(rates, abs=1e-7)
