import numpy as np
import pytest
from pytest import approx

from tests.examples import published, selected, triangle, valued
from valuation.discounting.curves import Curve
from valuation.margins.simulations import about_best_estimate
from valuation.reserving.chain_ladder import chain_ladder
from valuation.reserving.uncertainty.bootstrap import bootstrap
from valuation.reserving.uncertainty.poisson_model import poisson_model

WITH_RECOVERIES = triangle([[100, 180, 160, 145, 155], [90, 190, 160, 148], [120, 200, 185], [80, 160], [110]])
# Mack (1993), after Sanders.
MORTGAGE = triangle(
    [
        [58046, 127970, 476599, 1027692, 1360489, 1647310, 1819179, 1906852, 1950105],
        [24492, 141767, 984288, 2142656, 2961978, 3683940, 4048898, 4115760],
        [32848, 274682, 1522637, 3203427, 4445927, 5158781, 5342585],
        [21439, 529828, 2900301, 4999019, 6460112, 6853904],
        [40397, 763394, 2920745, 4989572, 5648563],
        [90748, 951994, 4210640, 5866482],
        [62096, 868480, 1954797],
        [24983, 284441],
        [13121],
    ]
)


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
    shares = [pseudo[:, : n - j - 1, j].sum(1) / fitted[: n - j - 1, j].sum() for j in range(n - 1)]
    pseudo = pseudo[np.min(shares, axis=0) >= 0.25]
    undiscounted = discounted = 0
    for j, factor in enumerate(factors_of(pseudo)):
        for i in range(n - j - 1, n):
            pseudo[:, i, j + 1] = pseudo[:, i, j] * factor
            mean = pseudo[:, i, j + 1] - pseudo[:, i, j]
            payment = np.sign(mean) * random.gamma(abs(mean) / scale, scale)
            undiscounted, discounted = undiscounted + payment, discounted + payment / 1.1 ** (i + j + 2 - n)
    return undiscounted, discounted


@pytest.mark.parametrize("paid", [published("taylor-ashe"), published("raa"), WITH_RECOVERIES, MORTGAGE])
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
    assert (one.discounted == three.discounted).all() and one.redrawn == three.redrawn > 0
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


def test_sums_that_fall_too_low_are_drawn_again_and_counted():
    result = valued(MORTGAGE, simulations=20_000)
    assert 0 < result.distribution.non_positive < result.distribution.redrawn
    assert any("drawn again" in each for each in result.warnings)


def test_an_untidy_triangles_margins_hold_between_seeds():
    one, *others = (valued(MORTGAGE, simulations=20_000, seed=seed, brief=True).margins for seed in range(4))
    for key in ("percentile", "apra", "cte", "sd_multiple", "proportional_hazard"):
        assert [other[key].margin for other in others] == approx([one[key].margin] * 3, rel=0.1)


def test_margins_that_would_move_with_the_seed_are_withheld():
    """A lognormal's 75th percentile is its mean when σ is 1.35, so that margin is all sampling error."""
    steady, unsteady = (np.random.default_rng(1).lognormal(0, sigma, 20_000) for sigma in (0.3, 1.35))
    outcomes, warnings = about_best_estimate(steady, 1.0)
    assert (outcomes.variation, warnings) == (approx(0.307, rel=0.02), [])
    why, (warning,) = about_best_estimate(unsteady, 2.5)
    assert why in warning and "another seed" in why and "Mack's coefficient of variation" in why
    outcomes, (warning,) = about_best_estimate(steady[:500], 1.0)
    assert outcomes.count == 500 and "Run 20,000 or more" in warning


@pytest.mark.parametrize(("mean", "sd"), [(100, 10), (70, 100 / 7), (60, 10), (160, 10), (-5, 10)])
def test_the_spread_is_scaled_only_while_the_means_are_near(mean, sd):
    outcomes, warnings = about_best_estimate(np.random.default_rng(1).normal(mean, 10, 20_000), 100.0)
    assert (outcomes.mean, outcomes.sd) == approx((100, sd), rel=0.02)
    assert any("keeps its own size" in each for each in warnings) == (mean not in (100, 70))


def test_a_share_reinsured_takes_its_share_of_the_spread():
    result = valued(published("taylor-ashe"), simulations=2000, line={"reinsurance": {"share": 0.8}})
    assert result.net.outcomes.sd == approx(0.2 * result.outcomes.sd)


def test_a_tail_after_recoveries_does_not_multiply_the_spread():
    rows = [
        [999, 1467, 1410, 1365, 1342, 1342],
        [975, 1127, 1094, 1056, 1045],
        [1135, 1224, 1185, 1166],
        [1325, 1917, 1837],
        [1163, 1641],
        [1297],
    ]
    result = valued(selected(rows, development={"tail": {"factor": 1.05}}), simulations=20_000)
    assert result.distribution.undiscounted.mean == approx(result.undiscounted, rel=0.03)
    assert 0.5 < result.outcomes.sd / result.reserve.mack_se < 2


@pytest.mark.parametrize(
    "development",
    [
        {"average": {"weighting": "simple"}},
        {"average": {"latest": 3}},
        {"average": {"latest": 5, "drop_high_low": True}},
        {"by_step": {12: {"factor": 6}, 108: {"factor": 1}, 24: {"latest": 2}}},
        {"origins_left_out": ["2004"], "periods_left_out": ["2009-12-31"]},
        {"tail": {"factor": 1.1}},
        {"tail": {"curve": "inverse_power"}},
    ],
    ids=str,
)
def test_the_selected_model_is_simulated(development):
    result = valued(selected(published("taylor-ashe"), development=development), simulations=20_000, brief=True)
    assert result.distribution.selected
    assert result.distribution.undiscounted.mean == approx(result.undiscounted, rel=0.025)
    assert result.distribution.discounted.mean == approx(result.discounted, rel=0.025)


def test_an_excluded_ratio_adds_no_spread():
    rows = [[100, 200, 220, 231], [200, 400, 440, 462], [100, 900, 990], [300, 600], [150]]
    plain, without = (
        valued(selected(rows, development={"ratios_left_out": out}), simulations=200).distribution.undiscounted
        for out in ([], [("2023", 12)])
    )
    assert plain.sd > 100
    assert (without.mean, without.sd) == approx((990 * 0.05 + 600 * 0.155 + 150 * 1.31, 0), abs=1e-3)


ONE_STEP = [[900, 1830], [100, 215], [400, 770], [2500, 5060], [1600, 3150], [1000]]


@pytest.mark.parametrize(
    ("average", "estimate"),
    [
        ({"latest": 3}, lambda before, after: after.sum(1) / before.sum(1)),
        ({"weighting": "simple"}, lambda before, after: (after / before).mean(1)),
        (
            {"weighting": "simple", "latest": 3, "drop_high_low": True},
            lambda before, after: np.median(after / before, 1),
        ),
    ],
    ids=["latest", "simple", "without high and low"],
)
def test_the_spread_is_that_of_the_selected_average(average, estimate):
    """Beside a literal bootstrap of the window's links, which works out each pseudo ratio."""
    random, (before, after) = np.random.default_rng(2), np.array(ONE_STEP[:-1][-average.get("latest", 5) :]).T
    fitted = after * before.sum() / after.sum()
    means = np.append(np.append(fitted, after - fitted), 1000)
    residuals = (np.append(np.append(before, after - before), 1000) - means) / np.sqrt(means)
    scale = residuals @ residuals / (len(before) - 1)
    pseudo = (
        means + random.choice(residuals * (scale / np.mean(residuals**2)) ** 0.5, (40_000, len(means))) * means**0.5
    )
    starts, increments = np.split(pseudo[:, :-1], 2, axis=1)
    rises = estimate(starts, starts + increments) - 1
    theirs = random.gamma(pseudo[:, -1] * rises / scale, scale)
    ours = valued(selected(ONE_STEP, development={"average": average}), simulations=40_000, brief=True)
    assert ours.distribution.undiscounted.sd == approx(theirs.std(), rel=0.02)


def test_an_entered_tail_risk_is_the_tail_factors_error():
    """The fit is perfect, so all that varies is the tail: by σ/√S = 0.01, on ultimates of 180."""
    development = {"tail": {"factor": 1.1}, "tail_risk": {"sigma": 0.1, "weight": 100}}
    result = valued(selected([[10, 20, 30], [20, 40], [30]], development=development), simulations=20_000)
    assert (result.distribution.undiscounted.mean, result.distribution.undiscounted.sd) == approx((98, 1.8), rel=0.02)


def test_rounding_alone_does_not_set_the_bootstrap_and_mack_apart():
    rows = [[round(1e5 * 1.07**row * (1 - 0.6**age), 2) for age in range(1, 7 - row)] for row in range(6)]
    result = valued(triangle(rows), simulations=20_000)
    assert not any("far apart" in each for each in (*result.warnings, *result.distribution.warnings(1e-12)))
    assert result.margins["percentile"].margin == approx(0, abs=0.1)


def test_a_gap_to_mack_is_reported():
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
