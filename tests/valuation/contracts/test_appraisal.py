"""Printed figures are from LaSorella (2008), under the headings that are named."""

import numpy as np
import pytest
from pytest import approx

from scripts.validation.contracts import LASORELLAS_YEAR
from tests.valuation.contracts.outcomes import columns, valued
from valuation.contracts.methods.appraisal import Appraisal
from valuation.errors import InputError


def papers(**changes):
    return valued(Appraisal, **LASORELLAS_YEAR | changes)


def test_assumptions_for_sample_calculations():
    found = columns(papers(), "Distributable earnings")
    printed = {"Investment income": 60, "Current tax": 40, "Distributable earnings": 110, "Opening value": 100}
    assert {label: found[label][0] for label in printed} == approx(printed)


def test_indirect_method_of_deriving_fvl():
    found = columns(papers(), "The indirect value")
    printed = {"After-tax liability": 900, "Deferred tax": 33.33, "Liability": 866.67, "Equity": 100, "Net income": 10}
    assert {label: found[label][0] for label in printed} == approx(printed, abs=0.005)
    assert found["Return on equity"] == approx((0.1,))


def test_direct_method_of_deriving_fvl():
    figures = papers().figures
    assert figures["direct_value"] == approx(866.67, abs=0.005)
    assert figures["required_profit"] == approx((43.33 - 0.04 * 866.67,), abs=0.005)


def test_truncating_formula_5_overstates_and_truncating_formula_6_understates():
    figures = papers().figures
    # 1.06 FVL = 910 + a(1000 − FVL), where a is 0.1/0.6 − 0.06 or 0.1 − 0.06.
    assert (figures["truncated_5_value"], figures["truncated_6_value"]) == approx((6100 / 7, 950 / 1.1))
    assert (figures["truncated_5_error"], figures["truncated_6_error"]) == approx((4.76, -3.03), abs=0.005)


def test_debt_adds_its_cost_over_the_return_on_assets():
    figures = papers(debt=(200,), debt_rate=0.08).figures
    assert figures["direct_value"] == approx((910 + 130 / 3 + 0.02 * 200) / 1.1)
    assert figures["discounted_earnings"] == approx((110 - 0.6 * 4) / 1.1)
    assert figures["debt_cost"] == approx(4 / 1.1)


def test_the_value_takes_the_level_of_its_least_observable_input():
    observed = {"cash_flows_level": 1, "assets_level": 1, "tax_level": 1, "cost_of_capital_level": 1, "debt_level": 3}
    assert papers().figures["level"] == 3
    assert papers(**observed).figures["level"] == 2
    assert papers(**observed, debt=(1,), debt_rate=0.1).figures["level"] == 3


@pytest.mark.parametrize("seed", range(30))
def test_the_direct_and_indirect_values_agree_in_every_year(seed):
    random = np.random.default_rng(seed)
    years = random.integers(1, 40)
    lists = ("cash_flows", "assets", "tax_assets", "tax_liabilities", "debt")
    rates = {"cost_of_capital": 0.2, "rate": 0.1, "tax_rate": 0.7, "debt_rate": 0.15}
    terms = {key: random.uniform(0, 1000, years).tolist() for key in lists}
    terms |= {key: random.uniform(0, highest) for key, highest in rates.items()}
    found = columns(valued(Appraisal, **terms), "The direct value, reconciled")
    assert found["Direct value"] == approx(found["Indirect value"])
    owed = np.add(found["Cash flow"], found["Required profit"])
    assert found["Direct value"][0] == approx((owed / (1 + terms["rate"]) ** np.arange(1, years + 1)).sum())


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"tax_assets": (1, 2)}, r"\(tax_assets\) is 2, and must be 1"), ({"debt": (5,)}, "Give both .*debt_rate")],
)
def test_refuses(changes, message):
    with pytest.raises(InputError, match=message):
        papers(**changes)
