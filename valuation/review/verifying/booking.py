"""Does what the submission books follow from the result?"""

import math
from collections.abc import Iterator

from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.submission import Submission
from valuation.review.verifying.comparing import EXACT


def faults(submission: Submission, inputs: Inputs, result: Result) -> Iterator[str]:
    booking = submission.booking
    total = result.side(booking.net)[1]
    if submission.valuation_date != inputs.valuation_date:
        yield f"It is dated {submission.valuation_date}, but the inputs are valued at {inputs.valuation_date}."
    method, found = inputs.methods.get(booking.method), total.margins.get(booking.method)
    if method is None or found is None or found.margin is None:
        yield f"It books the method “{booking.method}”, which has no margin in the result."
        return
    if booking.label != method.label:
        yield f"It calls the booked method “{booking.label}”, but that is “{method.label}”."
    percentile = found.implied_percentile
    if booking.override:
        percentile = total.outcomes.probability(booking.fair_value) if total.outcomes else None
    figures = {
        "calculated margin": (booking.calculated, found.margin),
        "discounted best estimate": (booking.best_estimate, total.discounted),
        "undiscounted best estimate": (booking.undiscounted, total.undiscounted),
        "confidence level": (booking.implied_percentile, percentile),
    }
    for name, (booked, expected) in figures.items():
        if not _same(booked, expected):
            yield f"It books a {name} of {booked}, but the result gives {expected}."
    yield from _movement(submission)


def _movement(submission: Submission) -> Iterator[str]:
    if (moved := submission.movement) is None:
        return
    for name, booked in (("best_estimate", submission.booking.best_estimate), ("margin", submission.booking.amount)):
        steps, closing = [getattr(step, name) for step in (moved.opening, *moved.steps)], getattr(moved.closing, name)
        if not (_same(closing, booked) and _same(sum(steps), booked, max(map(abs, steps)))):
            yield f"Its movement of the {name.replace('_', ' ')} does not lead to the booked {booked}."


def _same(one: float | None, other: float | None, size: float = 1.0) -> bool:
    if one is None or other is None:
        return one is other
    return math.isclose(one, other, rel_tol=EXACT, abs_tol=EXACT * size)
