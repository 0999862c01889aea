"""Printed figures are from the American Academy of Actuaries (2002), part 3, “Option Pricing”."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from tests.valuation.contracts.outcomes import columns, valued
from valuation.contracts.methods.option_pricing import OptionPricing
from valuation.errors import InputError


def test_the_values_and_the_options_cost():
    figures = valued(OptionPricing).figures
    assert (figures["fair_value"], figures["static_value"]) == approx((998.17, 996.85), abs=0.005)
    # The paper subtracts its rounded values.
    assert figures["option_cost"] == approx(1.32, abs=0.01)


def test_the_tables_of_static_cash_flows_and_of_lapses():
    found = columns(valued(OptionPricing), "Expected payments", "Rates and lapses on the tree")
    assert found["Account value"] == approx((1050, 1102.50, 1157.63, 1215.51), abs=0.0051)
    assert found["Static payment"] == approx((105, 99.23, 93.77, 886.10), abs=0.0051)
    assert found["Next year's rate"] == approx((0.0289, 0.0347, 0.0417, 0.05, 0.06, 0.072, 0.0864), abs=5e-5)
    assert found["Lapse rate"] == approx((0.0556, 0.0767, 0.0931, 0.1, 0.11, 0.1484, 0.2325), abs=5e-5)


def test_the_table_of_cash_flows_on_each_path():
    printed = {
        "Year 1": (115.50, 115.50, 115.50, 115.50, 97.71, 97.71, 97.71, 97.71),
        "Year 2": (145.61, 145.61, 98.12, 98.12, 99.99, 99.99, 76.65, 76.65),
        "Year 3": (203.99, 96.51, 102.00, 86.29, 103.94, 87.93, 90.21, 53.93),
        "Year 4": (707.07, 819.92, 866.52, 883.02, 883.02, 899.83, 923.17, 961.27),
    }
    found = columns(valued(OptionPricing), "Payments on each path")
    assert found == {year: approx(payments, abs=0.0051) for year, payments in printed.items()}


def walked(moves, rate, credited, sensitivity):
    worth, value = 1000, 0
    for move in moves:
        worth *= (1 + credited) / (1 + rate)
        rate *= move
        lapses = min(max(0.1 + sensitivity * (rate - credited) * abs(rate - credited), 0), 1)
        value, worth = value + worth * lapses, worth * (1 - lapses)
    return value + worth * (1 + credited) / (1 + rate)


@pytest.mark.parametrize("years", range(1, 11))
def test_the_tree_agrees_with_walking_every_path(years):
    rate, credited, step, sensitivity = np.random.default_rng(years).uniform((0.01, 0, 1, 0), (0.1, 0.08, 1.6, 2000))
    paths = product((step, 1 / step), repeat=years - 1)
    terms = {"short_rate": rate, "credited_rate": credited, "step": step, "lapse_sensitivity": sensitivity}
    found = valued(OptionPricing, years=years, **terms).answer.amount
    assert found == approx(np.mean([walked(moves, rate, credited, sensitivity) for moves in paths]))


def test_a_negative_rate_that_the_tree_takes_below_minus_100_percent_is_refused():
    with pytest.raises(InputError, match="falls to −100%"):
        valued(OptionPricing, short_rate=-0.01, years=40)
