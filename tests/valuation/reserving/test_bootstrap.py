import numpy as np
import pytest
from pytest import approx

from tests.examples import published, selected, triangle, valued
from valuation.discounting.curves import Curve
from valuation.reserving.chain_ladder import chain_ladder
from valuation.reserving.uncertainty.bootstrap import bootstrap
from valuation.reserving.uncertainty.poisson_model import poisson_model

WITH_RECOVERIES = triangle([[100, 180, 160, 145, 155], [90, 190, 160, 148], [120, 200, 185], [80, 160], [110]])


def fast(paid, simulations, seed=1, **options):
    return bootstrap(poisson_model(chain_ladder(paid)), Curve.flat(0.1), "end", simulations, seed, **options)


def factors_of(cumulative):
    """Of triangles along the first axis."""
    n = cumulative.shape[-1]
    return [cumulative[:, : n - j - 1, j + 1].sum(1) / cumulative[:, : n - j - 1, j].sum(1) for j in range(n - 1)]


def literal(paid, simulations):
    """England and Verrall (2002), appendix 3, step by step, with a gamma for every future cell."""
    random, cumulative, n = np.random.default_rng(2), paid.cumulative(), len(paid.ages)
    fitted, past = cumulative.copy(), ~np.isnan(cumulative)
    for j, factor in reversed(list(enumerate(factors_of(cumulative[None])))):
        fitted[: n - j - 1, j] = fitted[: n - j - 1, j + 1] / factor
    means = np.diff(fitted, prepend=0)
    residuals = ((paid.incremental() - means) / np.sqrt(abs(means)))[past]
    freedom = past.sum() - (2 * n - 1)
    scale = (residuals**2).sum() / freedom
    drawn = random.choice(residuals * np.sqrt(past.sum() / freedom), (simulations, n, n))
    pseudo = (means + drawn * np.sqrt(abs(means))).cumsum(axis=2)
    undiscounted = discounted = 0
    for j, factor in enumerate(factors_of(pseudo)):
        for i in range(n - j - 1, n):
            pseudo[:, i, j + 1] = pseudo[:, i, j] * factor
            mean = pseudo[:, i, j + 1] - pseudo[:, i, j]
            payment = np.sign(mean) * random.gamma(abs(mean) / scale, scale)
            undiscounted, discounted = undiscounted + payment, discounted + payment / 1.1 ** (i + j + 2 - n)
    return undiscounted, discounted


@pytest.mark.parametrize("paid", [published("taylor-ashe"), published("raa"), WITH_RECOVERIES])
def test_the_fast_bootstrap_agrees_with_a_literal_one(paid):
    simulated, levels = fast(paid, 60_000), [0.05, 0.5, 0.75, 0.95]
    for ours, theirs in zip((simulated.undiscounted, simulated.discounted), literal(paid, 30_000), strict=True):
        assert ours.mean() == approx(theirs.mean(), abs=0.03 * theirs.std())
        assert ours.std() == approx(theirs.std(), rel=0.03)
        assert np.quantile(ours, levels) == approx(np.quantile(theirs, levels), abs=0.07 * theirs.std())


def test_the_scale_of_england_and_verrall():
    assert round(poisson_model(chain_ladder(published("taylor-ashe"))).scale) == 52_601


def test_a_seed_gives_the_same_figures_on_any_number_of_threads():
    one, three, other = (fast(published("raa"), 35_000, seed, threads=n) for seed, n in ((7, 1), (7, 3), (8, 3)))
    assert (one.discounted == three.discounted).all() and one.non_positive == three.non_positive
    assert (one.discounted != other.discounted).any()


def test_the_sampling_error_is_the_spread_between_seeds():
    runs = [valued(published("taylor-ashe"), simulations=2000, seed=seed, methods={}) for seed in range(60)]
    at_75 = [run.distribution.discounted.percentiles[3] for run in runs]
    assert np.mean([each.error for each in at_75]) == approx(np.std([each.amount for each in at_75]), rel=0.3)


def test_unknown_early_cells_and_arrears_are_simulated_about_the_reserve():
    rows = [list(row) for row in published("taylor-ashe").amounts]
    rows[0][:2], rows[4][2], rows[5][4] = (None, None), None, None
    result = valued(published("taylor-ashe").changed(amounts=rows), simulations=20_000)
    assert result.distribution.undiscounted.mean == approx(result.undiscounted, rel=0.03)
    assert result.distribution.discounted.mean == approx(result.discounted, rel=0.03)


def test_a_perfect_fit_has_no_spread():
    summary = valued(triangle([[10, 20, 30], [20, 40], [30]]), simulations=100).distribution.undiscounted
    assert (summary.mean, summary.sd) == approx((80, 0), abs=1e-4)


def test_sums_of_zero_or_less_and_a_gap_to_mack_are_reported():
    result = valued(selected([[1, 90, 95, 96], [50, 55, 120], [2, 30], [40]]), simulations=2000)
    assert 0 < result.distribution.non_positive < 2000
    assert any("add up to zero or less" in each for each in result.warnings)
    result = valued(published("taylor-ashe"), simulations=2000)
    variation = result.distribution.undiscounted.sd / result.distribution.undiscounted.mean
    far_apart = [
        any("far apart" in each for each in result.distribution.warnings(variation * by)) for by in (0.5, 1.2, 2)
    ]
    assert far_apart == [True, False, True]


def test_progress_can_stop_it():
    def stop(share):
        raise KeyboardInterrupt(share)

    with pytest.raises(KeyboardInterrupt, match=r"0\.005"):
        fast(published("raa"), 1_000_000, progress=stop)
