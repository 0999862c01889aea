"""The analysis of change to a first valuation, from an opening position that was only typed."""

from datetime import date

import numpy as np

from valuation.bases import on_basis
from valuation.errors import InputError, finite_figures
from valuation.inputs import Inputs, LineInputs
from valuation.periods import months_ended
from valuation.review.booking import calculated_lines
from valuation.review.movement import steps
from valuation.review.movement.chain import differences
from valuation.review.movement.claims import ByOrigin, Claims, line_claims
from valuation.review.movement.period import Documents, date_of
from valuation.review.movement.report import Movement, Step
from valuation.review.submission import BookedBasis

_NOTE = (
    "The opening position was typed, so what it expected is unknown. The payments are those that the triangles show, "
    "the margin is released in step with them, and interest is at the closing curve. Prior-year development is the "
    "balance, so it holds any change of curve, exchange rate, capital or method."
)


@finite_figures()
def movement_from_typed(day: date, reserve: float, margin: float, closing: Documents, basis: BookedBasis) -> Movement:
    """`reserve` is the discounted best estimate at the opening `day`."""
    (inputs, result), booking = on_basis(*closing, basis.name), basis.booking
    if day >= date_of(inputs):
        raise InputError("The opening position must be at a date before the valuation's.")
    paid, new = np.transpose([_paid_and_new(inputs, line, booking.net, day) for line in inputs.lines])
    lines = calculated_lines(inputs, result, booking.method, booking.net)
    new_margin = sum(
        line.margin * its / line.best_estimate for line, its in zip(lines, new, strict=True) if line.best_estimate
    )
    opening, calculated = np.array([reserve, margin]), np.array([booking.best_estimate, booking.calculated])
    left = opening - [paid.sum(), margin * min(paid.sum() / reserve, 1.0) if reserve > 0 else 0.0]
    interest = 1 / float(inputs.curve.discount(steps.years_between(day, date_of(inputs)))) - 1
    reached = [
        (steps.EXPECTED, left),
        (steps.UNWINDING, left + interest * (opening + left) / 2),
        (steps.RE_ESTIMATION, calculated - [new.sum(), new_margin]),
        (steps.NEW_ORIGINS, calculated),
        (steps.OVERRIDES, np.array([booking.best_estimate, booking.amount])),
    ]
    rows = zip(("Opening", *steps.LABELS, "Closing"), differences(opening, reached).tolist(), strict=True)
    first, *moves, last = (Step(label=label, best_estimate=row[0], margin=row[1]) for label, row in rows)
    return Movement(opening_date=day, opening=first, steps=moves, closing=last, notes=[_NOTE])


def _paid_and_new(inputs: Inputs, line: LineInputs, net: bool, day: date) -> tuple[float, float]:
    """What the claims incurred by the day have paid since, and the discounted reserve for the later ones."""
    claims, rate = line_claims(inputs, line), inputs.rate_of(line)
    later = {
        source: ByOrigin.summed([each.incurred.scaled(1 - each.incurred_by(day)[:, None]), *each.unearned])
        for source, each in claims.sources.items()
    }
    paid = sum(weight * _paid_since(claims.sources[source], day) for source, weight in claims.weights(net).items())
    return rate * paid, rate * claims.loaded(net, later).flows.present_value(inputs.curve_of(line))


def _paid_since(claims: Claims, day: date) -> float:
    triangle = claims.projection and claims.projection.lead.triangle
    if not (triangle and triangle.dated):
        return 0.0
    paid = claims.paid.copy()
    if (triangle.months_ahead() <= months_ended(day) - months_ended(triangle.as_at)).any():
        by_then = triangle.cut_off(day).latest()
        paid[: len(by_then)] -= by_then
    return float(paid @ claims.incurred_by(day))
