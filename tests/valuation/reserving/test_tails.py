import math

import pytest
from pytest import approx

from tests.examples import selected, valued


def fitted(factors, curve="exponential"):
    amounts = [1e6 * math.prod(factors[:age]) for age in range(len(factors) + 1)]
    rows = [amounts[: len(amounts) - row] for row in range(len(amounts))]
    return valued(selected(rows, development={"tail": {"curve": curve}}))


def disagreements(result):
    return [each for each in result.warnings if "tail disagrees" in str(each)]


@pytest.mark.parametrize("step", [1, 4, 6])
def test_a_factor_barely_above_one_counts_as_one(step):
    factors = [1.000002 if t == step else 1 + 0.5**t for t in range(1, 7)]
    assert fitted(factors).reserve.tail == approx(math.prod(1 + 0.5**t for t in range(7, 27)))


@pytest.mark.parametrize("curve", ["exponential", "inverse_power"])
def test_a_curve_that_revives_stopped_development_draws_a_warning(curve):
    [warning] = disagreements(fitted([1.65, 1.17, 1.06, 1, 1, 1, 1, 1, 1], curve))
    assert "96 to 120 months" in str(warning) and "they give 1.0000" in str(warning)


def test_a_curve_that_dies_before_the_factors_do_draws_a_warning():
    assert disagreements(fitted([2, 1.1, 1.01, 1.001, 1.0001, 1.02, 1.02]))
    assert not disagreements(fitted([1.5, 1.3, 1.1, 1.07, 1.03]))
