"""Does what the submission books follow from the result?"""

import math
from collections.abc import Iterator
from datetime import date

from valuation.contracts.engine import ContractInputs, ContractResult
from valuation.errors import InputError
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.booking import booking_of, contract_booking_of
from valuation.review.submission import AnySubmission, Booking, ContractBooking, ContractSubmission, Submission
from valuation.review.verifying.comparing import EXACT

_FIGURES = {
    "calculated": "calculated margin",
    "best_estimate": "discounted best estimate",
    "undiscounted": "undiscounted best estimate",
    "implied_percentile": "implied percentile",
}
_OF_A_CONTRACT = {"calculated": "calculated amount", "best_estimate": "best estimate"}


def faults(submission: Submission, inputs: Inputs, result: Result) -> Iterator[str]:
    booked = submission.booking
    yield from _date(submission, inputs.valuation_date)
    try:
        due = booking_of(inputs, result, booked.method, booked.net, booked.override)
    except InputError as error:
        yield str(error)
        return
    if booked.label != due.label:
        yield f"It calls the booked method “{booked.label}”, but that is “{due.label}”."
    yield from _figures(booked, due, _FIGURES)
    yield from _movement(submission)


def contract_faults(submission: ContractSubmission, inputs: ContractInputs, result: ContractResult) -> Iterator[str]:
    booked, due = submission.booking, contract_booking_of(inputs, result, None)
    yield from _date(submission, inputs.valuation_date)
    for name, given, expected in (
        ("contract", submission.contract, inputs.name),
        ("method", booked.method, due.method),
        ("answer", booked.label, due.label),
    ):
        if given != expected:
            yield f"It calls the {name} “{given}”, but that is “{expected}”."
    yield from _figures(booked, due, _OF_A_CONTRACT)


def _date(submission: AnySubmission, valued_at: date | None) -> Iterator[str]:
    if submission.valuation_date != valued_at:
        yield f"It is dated {submission.valuation_date}, but the inputs are valued at {valued_at}."


def _figures(booked: Booking | ContractBooking, due: Booking | ContractBooking, names: dict[str, str]) -> Iterator[str]:
    for field, name in names.items():
        if not _same(given := getattr(booked, field), expected := getattr(due, field)):
            yield f"It books {given} as the {name}, but the result gives {expected}."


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
