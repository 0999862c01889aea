"""The movement to a first valuation, from an opening position that was only typed."""

from datetime import date

from valuation.errors import InputError, finite_figures
from valuation.periods import months_ended
from valuation.review.movement import steps
from valuation.review.movement.between_runs import Booked
from valuation.review.movement.origins import Parted, parted
from valuation.review.movement.report import Movement
from valuation.review.movement.steps import Position

_NOTE = (
    "The opening position was typed, so what it expected is unknown. The payments are those that the triangles show, "
    "the margin is released in step with them, and interest is at the closing curve. Any change of curve, capital or "
    "method is in the re-estimation."
)


@finite_figures()
def movement_from_typed(day: date, opening: Position, closing: Booked) -> Movement:
    if day >= closing.date:
        raise InputError("The opening position must be at a date before the valuation's.")
    inputs, end = closing.inputs, steps.calculated(closing.booking)
    lines, total = closing.result.side(closing.booking.net)
    parts = [parted(inputs, line, result.flows, day) for line, result in zip(inputs.lines, lines, strict=True)]
    paid = sum(_paid_since(part, day) for part in parts)
    released = opening.margin * min(paid / opening.best_estimate, 1.0) if opening.best_estimate > 0 else 0.0
    left = Position(opening.best_estimate - paid, opening.margin - released)
    interest = 1 / float(inputs.curve.discount(steps.years_between(day, closing.date))) - 1
    unwound = Position(*(now + interest * (then + now) / 2 for then, now in zip(opening, left, strict=True)))
    new = [part.new.present_value(inputs.curve) for part in parts]
    by_line = zip(new, lines, total.margins[closing.booking.method].by_line, strict=True)
    new_margin = sum(margin * its_new / line.discounted for its_new, line, margin in by_line if line.discounted)
    chain = [
        (steps.EXPECTED, left),
        (steps.UNWINDING, unwound),
        (steps.RE_ESTIMATION, Position(end.best_estimate - sum(new), end.margin - new_margin)),
        (steps.NEW_ORIGINS, end),
        (steps.OVERRIDES, steps.booked(closing.booking)),
    ]
    return steps.along(day, opening, chain, [_NOTE])


def _paid_since(part: Parted, day: date) -> float:
    """By the origins that had begun, with the adjustments and reinsurance that their reserve has."""
    triangle = part.triangle
    if triangle is None or not triangle.dated:
        return 0.0
    if not (triangle.months_ahead() <= months_ended(day) - months_ended(triangle.as_at)).any():
        return part.paid_on(date.min, day)
    scale = part.old.total / part.projected.total if part.projected.total > 0 else 1.0
    return scale * (part.paid_on(date.min, day) - float(triangle.cut_off(day).latest().sum()))
