from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portfolios.reports.workbook.summary import AGREES, DIFFERS
from tests.examples import LONG_TAIL, ragged_rows, selected, triangle
from tests.reports.reading import unzipped
from tests.reports.workbook.cases import (
    ADJUSTED,
    CASES,
    CHOICES,
    INCURRED,
    PAID,
    PREMIUMS,
    SPOT,
    developing,
    one,
    several,
)
from tests.reports.workbook.recalculation import Recalculated, assert_reperformed, made
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.inputs import Inputs
from valuation.margins.methods import default_methods
from valuation.results import Result
from valuation.review.submission import submission_in

RELEASED = Path(__file__).parents[2] / "released"
# Mack's error and simulations are values, which do not follow a changed input.
LIVE = [key for key, method in default_methods().items() if method.family != "Percentile"]
ENTERED = "Cumulative paid claims, as entered, as at 31 December 2025"


@pytest.mark.parametrize("case", CASES)
def test_an_independent_engine_gets_the_runs_figures(case):
    assert_reperformed(CASES[case])


@settings(max_examples=15, deadline=None, derandomize=True)
@given(ragged_rows(), st.sampled_from(["cumulative", "incremental"]), st.sampled_from(["volume", "simple"]))
def test_any_ragged_triangle_is_reperformed(rows, basis, weighting):
    data = selected(triangle(rows, basis=basis), development={"average": {"weighting": weighting}})
    assert_reperformed(one(data, methods={"straw_man": {}, "cea": {}, "sst": {}}))


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_a_released_run_is_reperformed_as_it_was_calculated(release):
    files = unzipped((RELEASED / release / "pack-1.zip").read_bytes())
    inputs, result = Inputs.model_validate_json(files["input.json"]), Result.model_validate_json(files["result.json"])
    book = Recalculated(made(inputs, result, submission_in(files["submission.json"])))
    book.assert_gives(inputs, result)
    assert book.verdict == AGREES


def test_the_giro_long_tail_example_agrees_with_a_calculation_by_hand():
    book, table = Recalculated(made(one(LONG_TAIL, 0.5, timing="end"))), "All methods, gross of reinsurance"
    undiscounted, reserve, sst = (
        book.at("Summary", table, label) for label in ("Undiscounted best estimate", "Discounted best estimate", "SST")
    )
    by_hand = sum(paid / 1.04**year for year, paid in enumerate(LONG_TAIL, 1))
    assert (undiscounted, reserve) == pytest.approx((875, by_hand))
    assert sst == pytest.approx(sum(0.03 * (year - 1) * paid / 1.04**year for year, paid in enumerate(LONG_TAIL, 1)))


def chosen(**changes):
    return one(selected(triangle(PAID, exposure=PREMIUMS), INCURRED, origins=CHOICES | changes, loss_ratio=0.75))


FITTED = {"curve": "exponential"}
RAISED = [PAID[0], [110, 225, 245, 262], *PAID[2:]]
CHANGES = {
    "a cell": (developing(tail=FITTED), ("1 Line paid", ENTERED, "2022"), 3, 225, developing(RAISED, tail=FITTED)),
    "a ratio's flag": (
        developing(),
        ("1 Line paid", "Ratios used", "2022"),
        2,
        0,
        developing(ratios_left_out=[("2022", 12)]),
    ),
    "a manual factor": (
        developing(),
        ("1 Line paid", "Manual factor"),
        3,
        1.3,
        developing(by_step={24: {"factor": 1.3}}),
    ),
    "a typed ultimate": (
        chosen(),
        ("1 Line reserve", "Selection", "2025"),
        9,
        420,
        chosen(**{"2025": CHOICES["2025"] | {"ultimate": {"amount": 420}}}),
    ),
    "the rate": (several(), ("Assumptions", "Risk-free rate"), 2, 0.01, several(curve=Curve.flat(0.01))),
    "a spot rate": (
        one(LONG_TAIL, curve=SPOT),
        ("Curve", 2),
        2,
        0.025,
        one(LONG_TAIL, curve=SPOT.changed(rates=(0.02, 0.025, 0.034))),
    ),
    "the capital ratio": (one(LONG_TAIL), ("Assumptions", "Capital ratio, k"), 2, 0.4, one(LONG_TAIL, 0.4)),
    "the target return": (several(), ("Assumptions", "Target return over risk-free, e"), 2, 0.1, several(spread=0.1)),
    "the cost": (
        several(),
        ("Assumptions", "Method: CEA", "Cost of capital"),
        2,
        0.07,
        several(methods=default_methods() | {"cea": {"cost": 0.07}}),
    ),
    "an earned share of format 2": (
        one(triangle(PAID), line={"adjustments": ADJUSTED}, format_version=2),
        ("Assumptions", "Earned share of the newest origin"),
        2,
        0.9,
        one(triangle(PAID), line={"adjustments": ADJUSTED | {"earned_share": 0.9}}, format_version=2),
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_input_gives_what_the_engine_gives_for_it(change):
    before, place, column, figure, after = CHANGES[change]
    book = Recalculated(made(before))
    book.change(*place, column=column, to=figure)
    book.assert_gives(after, value(after), LIVE)
    assert book.verdict == DIFFERS


def test_lognormal_margins_follow_an_entered_coefficient_of_variation():
    book, after = Recalculated(made(one(LONG_TAIL, line={"variation": 0.1}))), one(LONG_TAIL, line={"variation": 0.9})
    book.change("Assumptions", "Coefficient of variation", to=0.9)
    book.assert_gives(after, value(after))


def test_weights_that_no_longer_make_a_whole_give_an_error_rather_than_a_figure():
    book = Recalculated(made(chosen()))
    book.change("1 Line reserve", "Selection", "2022", to=0.7)
    assert book.at("Summary", "Discounted best estimate") == "#N/A"
    assert book.verdict == DIFFERS


def test_a_changed_correlation_gives_what_the_engine_gives_for_it():
    book, rows = Recalculated(made(several())), [list(row) for row in several().correlation]
    rows[0][1] = rows[1][0] = -0.2
    after = several().changed(correlation=rows)
    book.change("Assumptions", "Correlation between lines", "Motor", column=3, to=-0.2)
    book.assert_gives(after, value(after), LIVE)


def test_a_triangle_of_120_months_is_reperformed():
    rows = [[(100 + row % 7) * (1 - 0.96 ** (age + 1)) for age in range(120 - row)] for row in range(120)]
    inputs = one(triangle(rows, grain="month"))
    result = value(inputs)
    Recalculated(made(inputs, result)).assert_gives(inputs, result)
