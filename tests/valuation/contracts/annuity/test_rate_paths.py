from math import exp, log

import numpy as np
import pytest

from valuation.contracts.annuity.rate_paths import HullWhite, sampling_error, simulate
from valuation.discounting.curves import Curve

CURVE = Curve(terms=(1, 5, 10, 30), rates=(-0.005, 0.02, 0.035, 0.03))


@pytest.mark.parametrize("mean_reversion", [0, 0.1, 1])
def test_the_paths_reprice_the_curve_and_bonds_bought_later(mean_reversion):
    paths = simulate(HullWhite(CURVE, mean_reversion, 0.01), 40_000, 30, seed=3)
    discounts = 1 / np.cumprod(1 + paths.rates, axis=0)
    held = {year: discounts[year - 1] for year in range(1, 31)}
    bought_in_year_ten = {10 + term: discounts[9] * zero for term, zero in enumerate(paths.prices(10, 20), 1)}
    for year, values in (*held.items(), *bought_in_year_ten.items()):
        assert values.mean() == pytest.approx(CURVE.discount(year), abs=4 * sampling_error(values) + 1e-12)


def test_bond_prices_match_those_from_the_variance_of_the_integrated_rate():
    """Brigo and Mercurio's form, whose state has mean 0."""
    a, sigma, year, state = 0.15, 0.012, 7, 0.01

    def variance(t):
        return (sigma / a) ** 2 * (t + 2 / a * exp(-a * t) - exp(-2 * a * t) / (2 * a) - 3 / (2 * a))

    above_forward = state + (sigma / a * (1 - exp(-a * year))) ** 2 / 2
    prices = HullWhite(CURVE, a, sigma).prices(year, np.array([above_forward]), 20)[:, 0]
    for term, price in enumerate(prices, 1):
        convexity = (variance(term) - variance(year + term) + variance(year)) / 2
        forward = log(CURVE.discount(year + term) / CURVE.discount(year))
        assert log(price) == pytest.approx(forward + convexity - (1 - exp(-a * term)) / a * state, abs=1e-12)


def test_the_state_has_its_exact_variance_where_euler_steps_would_double_it():
    states = simulate(HullWhite(CURVE, 1.0, 0.01), 40_000, 10, seed=1).states
    assert states[10].var() == pytest.approx(0.01**2 / 2, rel=0.04)


@pytest.mark.parametrize("strike", [0.0, 0.04, 0.07])
def test_a_caplet_costs_its_expected_discounted_pay_off(strike):
    model = HullWhite(CURVE, 0.05, 0.015)
    rates = simulate(model, 100_000, 8, seed=2).rates
    pay_offs = np.maximum(rates[7] - strike, 0) / np.prod(1 + rates, axis=0)
    assert model.caplet(7, strike) == pytest.approx(pay_offs.mean(), abs=4 * sampling_error(pay_offs))


def test_the_sampling_error_is_how_far_the_mean_moves_between_seeds():
    model = HullWhite(CURVE, 0.1, 0.01)
    runs = [1 / np.prod(1 + simulate(model, 400, 5, seed).rates, axis=0) for seed in range(200)]
    between_seeds = np.std([run.mean() for run in runs])
    assert np.mean([sampling_error(run) for run in runs]) == pytest.approx(between_seeds, rel=0.15)
