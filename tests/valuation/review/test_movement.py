from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.examples import SMALL, line_of, published, selected, triangle, with_diagonal, year_end
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.inputs import Inputs
from valuation.margins.capital import OpeningAmount, OwnRisk
from valuation.reserving.triangle import Triangle
from valuation.review.booking import booking_of
from valuation.review.movement.change import Signed, change_since
from valuation.review.movement.from_typed import movement_from_typed
from valuation.review.submission import BookedBasis, Override

FIXED = {"by_step": {12: {"factor": 1.5}, 24: {"factor": 1.1}, 36: {"factor": 1}}}
# SMALL a year on, when each origin has paid what those factors expected and there is no new business.
AS_EXPECTED = [165, 330, 600, 0]
STEEP = Curve(terms=(1, 3), rates=(0.02, 0.05))


def booked(day, *lines, method="straw_man", net=False, override=None, curve=None, **basis):
    day = year_end(day) if isinstance(day, int) else day
    inputs = Inputs(valuation_date=day, curve=curve or Curve.flat(0.04), lines=lines, **basis)
    result = value(inputs)
    booking = booking_of(inputs, result, method, net, override and Override(amount=override, reason=""))
    return Signed(inputs, result, [BookedBasis(booking=booking)], "hash")


def movement(opening, closing):
    if not isinstance(opening, Signed):
        return movement_from_typed(*opening, closing[:2], closing.bases[0])
    return change_since(opening, closing[:2], closing.bases).bases[0].movement


def motor(diagonal=None, capital=0.25, development=FIXED, **fields):
    paid = with_diagonal(triangle(SMALL), diagonal) if diagonal else triangle(SMALL)
    return line_of(selected(paid, development=development), capital, variation=0.2, **fields)


def moved(opening, closing):
    """The steps that are not zero, once they are seen to add up."""
    found = movement(opening, closing)
    for figure, end in (
        ("best_estimate", closing.bases[0].booking.best_estimate),
        ("margin", closing.bases[0].booking.amount),
    ):
        assert sum(getattr(step, figure) for step in (found.opening, *found.steps)) == approx(end, rel=1e-12, abs=1e-9)
    if found.lines:
        by_line = zip(*((line.opening, *line.steps, line.closing) for line in found.lines), strict=True)
        in_total = [step.best_estimate for step in (found.opening, *found.steps, found.closing)]
        assert [sum(each) for each in by_line] == approx(in_total, abs=1e-6)
    return {
        step.label: (step.best_estimate, step.margin)
        for step in found.steps
        if abs(step.best_estimate) + abs(step.margin) > 1e-7
    }


EXPECTED, UNWINDING = "Expected payments and release", "Unwinding of the discount"


@pytest.mark.parametrize("timing", ["mid", "end"])
@pytest.mark.parametrize("method", ["straw_man", "cea", "sst", "share_of_fair_value", "percentile", "risk_free_minus"])
def test_when_all_goes_as_expected_there_are_only_payments_release_and_unwinding(method, timing):
    adjusted = {"adjustments": {"handling_expense": 0.1}, "reinsurance": {"share": 0.3}}
    basis = {"method": method, "timing": timing, "net": True}
    steps = moved(booked(2023, motor(**adjusted), **basis), booked(2024, motor(AS_EXPECTED, **adjusted), **basis))
    assert list(steps) == [EXPECTED, UNWINDING]
    assert steps[EXPECTED][0] == approx(-230 * 0.8)


def test_the_release_and_the_unwinding_by_hand():
    opening = booked(2023, motor(), method="cea", timing="end")
    steps = moved(opening, booked(2024, motor(AS_EXPECTED), method="cea", timing="end"))
    reserve = 230 / 1.04 + 60 / 1.04**2
    assert steps[EXPECTED] == approx((-230, -0.04 * 0.25 * reserve))
    assert steps[UNWINDING] == approx((0.04 * reserve, 0.04 * opening.bases[0].booking.amount))


@pytest.mark.parametrize(
    ("line", "basis", "labels"),
    [
        (motor([165, 330, 600, 100]), {}, ["New origins"]),
        (motor(AS_EXPECTED, development=FIXED | {"tail": {"factor": 1.1}}), {}, ["Re-estimation", "Payment pattern"]),
        (motor([165, 330, 620, 0]), {}, ["Actual against expected", "Re-estimation"]),
        (motor(AS_EXPECTED), {"curve": STEEP}, ["Curve"]),
        (motor(AS_EXPECTED, 0.4), {}, ["Capital and method"]),
        (motor(AS_EXPECTED), {"method": "cea"}, ["Capital and method"]),
        (motor(AS_EXPECTED), {"override": 9}, ["Overrides"]),
    ],
)
def test_each_change_lands_in_its_own_step(line, basis, labels):
    assert list(moved(booked(2023, motor()), booked(2024, line, **basis))) == [EXPECTED, UNWINDING, *labels]


def test_paying_more_than_expected_comes_out_of_the_reserve_and_the_ultimate_then_rises():
    zero = {"curve": Curve.flat(0)}
    steps = moved(booked(2023, motor(), **zero), booked(2024, motor([165, 330, 620, 0]), **zero))
    assert (steps["Actual against expected"][0], steps["Re-estimation"][0]) == approx((-20, 22))


def test_a_curve_that_moves_to_its_forward_rates_is_no_change():
    one, two, three = STEEP.discount([1, 2, 3])
    implied = Curve(terms=(1, 2), rates=(one / two - 1, (one / three) ** 0.5 - 1))
    opening, closing = booked(2023, line_of([50, 30, 20]), curve=STEEP), booked(2024, line_of([30, 20]), curve=implied)
    assert list(moved(opening, closing)) == [EXPECTED, UNWINDING]


def test_a_quarter_pays_a_quarter_of_the_year():
    steps = moved(booked(2023, line_of([100, 40])), booked(date(2024, 3, 31), line_of([85, 30])))
    assert steps[EXPECTED][0] == approx(-25)


def test_unearned_exposure_is_replaced_in_new_origins():
    unearned = motor(adjustments={"unearned": {"premium": 165, "loss_ratio": 1}})
    assert list(moved(booked(2023, unearned), booked(2024, motor([165, 330, 600, 100])))) == [EXPECTED, UNWINDING]


def inside_2024(month, paid, earned, factor=10):
    """An origin that is expected to pay a tenth of its ultimate in each of its first three quarters."""
    ages = list(range(3, month + 1, 3))
    rows = {"origins": ["2024"], "starts": [date(2024, 1, 1)], "ages": [3, 6, 9, 12]}
    day = date(2024, month, 31 if month == 3 else 30)
    quarters = Triangle(**rows, amounts=[[*paid, *[None] * (4 - len(ages))]], as_at=day)
    factors = {3: {"factor": 2}, 6: {"factor": 1.5}, 9: {"factor": factor / 3}}
    line = line_of(selected(quarters, development={"by_step": factors}), adjustments={"earned_share": earned})
    return booked(day, line, curve=Curve.flat(0))


def test_exposure_that_is_earned_in_the_period_is_new():
    """Of an ultimate of 1,000, 250 − 100 is reserved in March, and 500 − 200 in June. June's 100 was as expected."""
    steps = moved(inside_2024(3, [100], 0.25), inside_2024(6, [100, 200], 0.5))
    assert [label for label, step in steps.items() if abs(step[0]) > 1e-9] == [EXPECTED, "New origins"]
    paid_on_earlier_claims = -steps[EXPECTED][0]
    assert 0 < paid_on_earlier_claims < 100
    assert steps["New origins"][0] == approx(250 - (100 - paid_on_earlier_claims))
    dearer = moved(inside_2024(3, [100], 0.25), inside_2024(6, [100, 200], 0.5, factor=12))
    assert dearer["Re-estimation"][0] == approx(0.25 * 200)


def test_the_earned_share_of_a_new_origin_does_not_touch_the_earlier_ones():
    """The new origin's ultimate is 165, of which 80% is earned and 100 is paid."""
    closing = motor([165, 330, 600, 100], adjustments={"earned_share": 0.8})
    steps = moved(booked(2023, motor(), curve=Curve.flat(0)), booked(2024, closing, curve=Curve.flat(0)))
    assert "Re-estimation" not in steps and steps["New origins"][0] == approx(32)


def test_each_line_has_its_own_movement():
    def year(day, motor_paid, flows):
        return booked(day, motor(motor_paid, name="Motor"), line_of(flows, name="Other"), curve=Curve.flat(0))

    found = movement(year(2023, None, [50, 30]), year(2024, [165, 330, 620, 0], [45]))
    assert [(line.name, line.opening, *line.steps[:4], line.closing) for line in found.lines] == [
        ("Motor", *map(approx, (290, -230, 0, -20, 22, 62))),
        ("Other", *map(approx, (80, -50, 0, 0, 15, 45))),
    ]


def test_a_change_of_engine_is_a_step_of_its_own():
    opening = booked(2023, motor())
    stored = opening.result.total.margins["straw_man"]
    total = opening.result.total.changed(margins={"straw_man": stored.changed(by_line=[stored.margin + 2])})
    opening = opening._replace(result=opening.result.changed(engine_version="0.0", total=total))
    assert moved(opening, booked(2024, motor(AS_EXPECTED)))["Engine version"] == approx((0, -2))


def test_a_typed_opening():
    closing = booked(2024, motor([165, 330, 620, 100]), curve=Curve.flat(0))
    steps = moved((year_end(2023), 300, 30), closing)
    assert steps[EXPECTED] == approx((-250, -25))
    assert (steps["New origins"][0], steps["Re-estimation"][0]) == approx((65, 62 - 50))


@settings(max_examples=10)
@given(
    st.sampled_from(["straw_man", "solvency2_2027", "cte", "undiscounted"]),
    st.sampled_from([0.2, OwnRisk(), OpeningAmount(amount=4e6)]),
    st.booleans(),
    st.integers(2006, 2009),
)
def test_the_steps_add_up_whatever_changes(method, capital, net, year):
    liability = line_of(published("taylor-ashe"), capital, name="Liability", reinsurance={"share": 0.2})
    gone, added = line_of([5e5, 1e5], name="Gone", variation=0.1), line_of([2e6], name="New", variation=0.3)
    opening = booked(year, liability, gone, method=method, net=net, override=1e6, correlation=[[1, 0.3], [0.3, 1]])
    steps = moved(opening, booked(2010, added, liability, method="sst", curve=STEEP.shifted(0.005)))
    assert steps["New origins"][0] > 2e6 and steps["Overrides"][1] == approx(opening.bases[0].booking.calculated - 1e6)
