"""Does what the submission books follow from the result?"""

import math
from collections.abc import Iterator

from valuation.errors import InputError
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.booking import booking_of
from valuation.review.submission import Submission
from valuation.review.verifying.comparing import EXACT

_FIGURES = {
    "calculated": "calculated margin",
    "best_estimate": "discounted best estimate",
    "undiscounted": "undiscounted best estimate",
    "implied_percentile": "confidence level",
}


def faults(submission: Submission, inputs: Inputs, result: Result) -> Iterator[str]:
    booked = submission.booking
    if submission.valuation_date != inputs.valuation_date:
        yield f"It is dated {submission.valuation_date}, but the inputs are valued at {inputs.valuation_date}."
    try:
        due = booking_of(inputs, result, booked.method, booked.net, booked.override)
    except InputError as error:
        yield str(error)
        return
    if booked.label != due.label:
        yield f"It calls the booked method “{booked.label}”, but that is “{due.label}”."
    for field, name in _FIGURES.items():
        if not _same(given := getattr(booked, field), expected := getattr(due, field)):
            yield f"It books {given} as the {name}, but the result gives {expected}."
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
