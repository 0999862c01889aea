"""The analysis of change and actual against expected from one quarter's close to the next."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from fairvalue_site.demo.simulated import LINES, LOSS_RATIO, unpaid
from tests.examples import SMALL, line_of, selected, triangle, year_end
from tests.valuation.review.closes import BASES, DECEMBER, JUNE, MARCH, SEPTEMBER, change, inputs_of, signed, simulated
from valuation.discounting.curves import Curve
from valuation.exhibits import actual_against_expected, analysis_of_change
from valuation.inputs import Inputs
from valuation.reserving.adjustments import Reinsurance
from valuation.reserving.selections import Selections
from valuation.reserving.sources import Triangles
from valuation.review.booking import booked_lines
from valuation.review.movement import steps
from valuation.review.movement.report import Movement, Step
from valuation.review.submission import Override

QUARTERS = list(pairwise((DECEMBER, MARCH, JUNE, SEPTEMBER)))
FERGUSON = Selections(method="paid_bornhuetter_ferguson", loss_ratio=LOSS_RATIO)
MOTOR, PROPERTY, UK_MOTOR = LINES
# The extract is rounded to the cent, which the chain ladder magnifies.
WITHIN = 5


def close(day, noisy=False, **fields):
    return inputs_of(simulated(day, noisy), **fields)


def moves(movement, figure="undiscounted", line=None):
    roll = (line or movement).roll(figure)
    return {step.label: amount for step, amount in zip(movement.steps, roll.steps, strict=True) if abs(amount) > WITHIN}


def truth(day, net, rate=1.15):
    return sum(unpaid(line.name, day, net) * (rate if line.currency == "GBP" else 1) for line in LINES)


def incurred_in_a_quarter(line, net):
    return LOSS_RATIO * line.premium_of(2026) / 4 * (line.retention_of(2026) if net else 1)


@pytest.mark.parametrize("selections", [Selections(), FERGUSON, Selections(method="incurred_chain_ladder")])
@pytest.mark.parametrize(("start", "end"), QUARTERS)
def test_where_no_ultimate_moves_there_is_no_prior_year_development(start, end, selections):
    found = change(close(start, selections=selections), close(end, selections=selections))
    for net in (False, True):
        movement = found.bases[0].side(net)
        ends = movement.opening.undiscounted, movement.closing.undiscounted
        assert ends == approx((truth(start, net), truth(end, net)), abs=WITHIN)
        assert list(moves(movement)) == [steps.EXPECTED, steps.NEW_ORIGINS]
        assert steps.RE_ESTIMATION not in moves(movement, "best_estimate")
        for line, moved, experience in zip(LINES, movement.lines, found.actual_against_expected.lines, strict=True):
            *older, newest = experience.side(net)
            assert newest.new_claims == approx(incurred_in_a_quarter(line, net), abs=WITHIN)
            assert moved.origins[-1].undiscounted.steps[4] <= newest.new_claims + WITHIN
            for origin in older if start == DECEMBER else (*older, newest):
                expected = origin.paid.expected, origin.incurred.expected, 0, 0
                actual = origin.paid.actual, origin.incurred.actual, origin.experience, origin.selections
                assert actual == approx(expected, abs=WITHIN)


def test_the_expected_payments_are_those_that_the_simulation_makes():
    """Of December's claims, what is unpaid in March is the whole less the first quarter's unpaid claims."""
    found = change(close(DECEMBER), close(MARCH))
    first_quarter_paid = (1 - MOTOR.unpaid_decay) / (1 - MOTOR.unpaid_decay**24)
    for net in (False, True):
        movement, new = found.bases[0].side(net), incurred_in_a_quarter(MOTOR, net) * (1 - first_quarter_paid)
        paid = unpaid(MOTOR.name, DECEMBER, net) - (unpaid(MOTOR.name, MARCH, net) - new)
        assert moves(movement, line=movement.lines[0]) == approx({steps.EXPECTED: -paid, steps.NEW_ORIGINS: new})


def test_exchange_rates_stand_apart():
    same, moved = (change(close(DECEMBER), close(MARCH, rate=rate)).bases[0].movement for rate in (1.15, 1.25))
    assert moves(moved) == approx(moves(same) | {steps.EXCHANGE: 0.10 * unpaid(UK_MOTOR.name, MARCH, net=True)})
    sterling = same.lines[2]
    for figure in ("best_estimate", "margin"):
        effect = sterling.roll(figure).closing * 0.10 / 1.15
        assert moves(moved, figure) == approx(moves(same, figure) | {steps.EXCHANGE: effect})
    assert moved.lines[2].origins == sterling.origins and sterling.currency == "GBP"


def test_each_basis_unwinds_and_moves_on_its_own_curve():
    higher = (BASES[0], BASES[1] | {"curve": Curve.flat(0.06)})
    solvency, ifrs = change(close(DECEMBER), close(MARCH, bases=higher)).bases
    assert steps.CURVE not in moves(solvency.movement, "best_estimate")
    at_five, at_six = (signed(close(MARCH, bases=each)).bases[1].booking.best_estimate for each in (BASES, higher))
    assert moves(ifrs.movement, "best_estimate")[steps.CURVE] == approx(at_six - at_five)
    for basis, rate in ((solvency, 0.04), (ifrs, 0.05)):
        motor = basis.movement.lines[0]
        paid = -motor.steps[0]
        assert motor.steps[1] == approx(motor.opening * ((1 + rate) ** 0.25 - 1) - paid * ((1 + rate) ** 0.125 - 1))


def test_a_line_that_comes_or_goes_is_no_development():
    december, march = close(DECEMBER), close(MARCH)
    found = change(december.changed(lines=december.lines[:2]), march.changed(lines=march.lines[1:]))
    movement = found.bases[1].movement
    added, dropped = 1.15 * unpaid(UK_MOTOR.name, MARCH), unpaid(MOTOR.name, DECEMBER)
    assert moves(movement)[steps.LINES] == approx(added - dropped) and steps.RE_ESTIMATION not in moves(movement)
    assert [(line.name, list(moves(movement, line=line))) for line in movement.lines[1:]] == [
        (UK_MOTOR.name, [steps.LINES]),
        (MOTOR.name, [steps.LINES]),
    ]
    assert movement.notes == ("No longer valued: Motor liability (EUR).", "Valued for the first time: UK motor (GBP).")
    assert [line.name for line in found.actual_against_expected.lines] == [PROPERTY.name]


def test_a_basis_that_was_not_signed_before_opens_with_no_margin():
    bases = (*BASES, {"name": "Board", "method": "solvency2"})
    *_, board = change(close(DECEMBER), close(MARCH, bases=bases)).bases
    assert board.movement.opening.undiscounted == approx(truth(DECEMBER, net=False), abs=WITHIN)
    assert moves(board.movement, "margin") == approx({steps.NEW_BASIS: board.booking.amount})


LOADED = {"handling_expense": 0.04, "inflation": {"first_year": 2026, "rates": [0.02]}}


@pytest.mark.parametrize(("start", "end"), QUARTERS[:2])
def test_whatever_changes_the_origins_add_to_the_lines_and_the_lines_to_what_is_booked(start, end):
    correlation = (np.full((3, 3), 0.25) + 0.75 * np.eye(3)).tolist()
    opening = signed(close(start, True), **{"IFRS 17": Override(amount=9e6, reason="Judgement")})
    later = close(end, True, selections=FERGUSON, rate=1.2, curve=Curve(terms=(1, 5), rates=(0.02, 0.03)))
    loaded = [line.changed(adjustments=LOADED) for line in later.lines]
    closing = signed(later.changed(lines=loaded, correlation=correlation))
    for before, basis in zip(opening.bases, change(opening, closing).bases, strict=True):
        ends = booked_lines(*opening[:2], before), booked_lines(*closing[:2], basis)
        assert basis.movement.opening.margin == approx(before.booking.amount)
        for figure in ("undiscounted", "best_estimate", "margin"):
            assert steps.UNEXPLAINED not in moves(basis.movement, figure) | moves(basis.other_side, figure)
            rolls = [line.roll(figure) for line in basis.movement.lines]
            assert np.sum([roll.steps for roll in rolls], axis=0) == approx(basis.movement.roll(figure).steps)
            for roll, first, last in zip(rolls, *ends, strict=True):
                assert roll.opening == approx(getattr(first, figure))
                assert roll.opening + sum(roll.steps) == approx(getattr(last, figure))
        motor = basis.movement.lines[0]
        by_origin = np.sum([origin.best_estimate.steps for origin in motor.origins], axis=0)
        assert by_origin == approx(motor.steps, abs=1e-3)


def annual(year, paid, incurred=None, **selections):
    line = line_of(selected(triangle(paid), incurred, **selections), variation=0.2)
    bases = [{"name": "Board", "method": "cea"}]
    return Inputs(valuation_date=year_end(year), curve=Curve.flat(0), lines=[line], bases=bases)


def test_the_change_in_ultimate_is_parted_into_experience_and_selections():
    """2023 was to pay 400 × 0.5 and reach 660. It pays 270, and the second factor stays 1.1, which gives 737.

    A tail of 2% is then selected. Incurred was to rise by 500 × 0.2, and rises by 180.
    """
    opening = annual(2023, SMALL, [[150, 180, 180], [300, 360], [500]])
    paid, incurred = [[100, 150, 165, 165], [200, 300, 330], [400, 670], [300]], [[150, 180, 180, 180], [300, 360, 360]]
    closing = annual(2024, paid, [*incurred, [500, 680], [400]], development={"tail": {"factor": 1.02}})
    found = change(opening, closing)
    origin = found.actual_against_expected.lines[0].gross[2]
    assert (origin.paid.expected, origin.paid.actual) == approx((200, 270))
    assert (origin.incurred.expected, origin.incurred.actual) == approx((100, 180))
    assert (origin.opening, origin.experience, origin.selections, origin.closing) == approx((660, 77, 14.74, 751.74))
    assert found.bases[0].movement.step(steps.RE_ESTIMATION).undiscounted == approx(77 + 0.02 * (165 + 330 + 737))


@pytest.mark.parametrize(("start", "end"), QUARTERS[:2])
def test_moving_the_newest_origins_to_another_method_leaves_the_experience_as_it_was(start, end):
    moved = {year: {"weights": {"paid_bornhuetter_ferguson": 1}} for year in ("2025", "2026")}
    plain, changed = (
        change(close(start, True), close(end, True, selections=each)).actual_against_expected
        for each in (Selections(), Selections(origins=moved, loss_ratio=0.72))
    )
    assert changed.notes == ()
    for net in (False, True):
        for before, after in zip(plain.lines[0].side(net), changed.lines[0].side(net), strict=True):
            assert after.experience == approx(before.closing - before.new_claims - before.opening, abs=1e-3)
            assert (abs(after.selections) > WITHIN) == (after.origin in moved and after.opening > 0)


def test_actual_against_expected_says_where_its_net_is_the_gross():
    opening = close(DECEMBER)
    opening = opening.changed(lines=[opening.lines[0].changed(reinsurance=None), *opening.lines[1:]])
    (note,) = change(opening, close(MARCH)).actual_against_expected.notes
    assert note.startswith(f"{MOTOR.name} has no net claims that can be compared")


def test_a_restated_diagonal_is_shown_apart_from_the_periods_payments():
    """2023's first amount is corrected from 400 to 440, and it then pays 220."""
    found = change(annual(2023, SMALL), annual(2024, [[100, 150, 165, 165], [200, 300, 330], [440, 660], [0]]))
    line = found.actual_against_expected.lines[0]
    assert dict(line.gross[2].paid) == approx({"expected": 200, "actual": 220, "restated": 40})
    table, _ = actual_against_expected.line_tables(line, False, 0)
    assert [column.label for column in table.columns][1:] == ["Expected", "Actual", "Difference", "Restated"]
    assert table.totals[0][1:] == approx([230, 250, 20, 40])
    assert found.bases[0].movement.step(steps.RE_ESTIMATION).undiscounted == approx(726 - 660)


def test_ceded_is_gross_less_net_in_the_regimes_words():
    solvency, ifrs = change(close(DECEMBER), close(MARCH)).bases
    table = analysis_of_change.gross_ceded_net(solvency, MARCH, 0)
    for row, day in ((table.rows[0], DECEMBER), (table.totals[0], MARCH)):
        gross, net = truth(day, net=False), truth(day, net=True)
        assert row[1:4] == approx([gross, gross - net, net], abs=WITHIN)
    labels = [
        [column.label for column in analysis_of_change.in_total(each, MARCH, 0).columns[-2:]]
        for each in (solvency, ifrs)
    ]
    assert labels == [["Risk margin", "Technical provisions"], ["Risk adjustment", "Liability for incurred claims"]]


def test_an_opening_that_valued_a_part_earned_origin_whole_is_corrected_apart_from_development():
    """Inputs of format 2 took all of 2026 as incurred in March, which is three quarters too much."""
    march, june = (
        each.changed(lines=[each.lines[0].changed(reinsurance=None)], bases=BASES[1:])
        for each in (close(MARCH), close(JUNE))
    )
    whole = march.lines[0].changed(best_estimate=march.lines[0].best_estimate.changed(earning=None))
    movement = change(march.changed(format_version=2, lines=[whole]), june).bases[0].movement
    assert list(moves(movement)) == [steps.EXPECTED, steps.NEW_ORIGINS, steps.ENGINE]
    assert moves(movement)[steps.ENGINE] == approx(-3 * incurred_in_a_quarter(MOTOR, net=False))


def test_steps_that_do_not_reach_the_stored_result_leave_the_rest_unexplained():
    closing = signed(annual(2024, [[100, 150, 165, 165], [200, 300, 330], [400, 600], [0]]))
    other = signed(annual(2024, [[100, 150, 165, 165], [200, 300, 330], [400, 700], [0]]))
    movement = change(annual(2023, SMALL), other._replace(inputs=closing.inputs)).bases[0].movement
    assert movement.step(steps.UNEXPLAINED).undiscounted == approx(10)


def test_a_movement_of_format_1_is_still_tabled():
    """It has nine steps, and its lines have only the discounted best estimate."""
    moved = [Step(label=label, best_estimate=place, margin=1) for place, label in enumerate(steps.LABELS[:9])]
    opening, closing = (
        Step(label="Opening", best_estimate=100, margin=5),
        Step(label="Closing", best_estimate=136, margin=14),
    )
    lines = [{"name": name, "opening": 50, "steps": [each / 2 for each in range(9)], "closing": 68} for name in "AB"]
    movement = Movement(opening_date=DECEMBER, opening=opening, steps=moved, closing=closing, lines=lines)
    basis = signed(annual(2023, SMALL)).bases[0].changed(movement=movement)
    total, by_line = analysis_of_change.analysis_tables(basis, MARCH, 0)
    assert ["Prior-year development", 3, 1, 4] in total.rows and by_line.totals[0][1:] == [68, 68, 136]
    (of_line,) = analysis_of_change.line_tables(basis, movement.lines[0], MARCH, 0)
    assert of_line.totals[0][1:] == [68]


def test_the_reinsurer_bears_its_share_of_what_is_paid_above_expected():
    def paid(latest, share=1.0):
        rows = [[100, 150, 150], [100, 150], [100]]
        rows = [[100, 150, 150, 150], [100, 150, 150], [100, latest], [100]] if latest else rows
        return triangle([[share * cell for cell in row] for row in rows])

    def year(day, latest):
        line = line_of(paid(latest), reinsurance=Reinsurance(net=Triangles(triangle=paid(latest, 0.75))))
        return Inputs(lines=[line], curve=Curve.flat(0.04), valuation_date=year_end(day))

    found = change(year(2023, None), year(2024, 190)).actual_against_expected
    [table] = actual_against_expected.ceded_tables(found, 0)
    assert table.rows[0][1:4] == approx([40, 10, 30])
