"""Does what the submission books follow from the result?"""

import math
from collections.abc import Iterator
from datetime import date

from valuation.bases import on_basis
from valuation.contracts.engine import ContractInputs, ContractResult
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.booking import booking_of, contract_booking_of
from valuation.review.movement.report import Figure
from valuation.review.submission import (
    AnySubmission,
    BookedBasis,
    Booking,
    ContractBooking,
    ContractSubmission,
    Submission,
)
from valuation.review.verifying.comparing import EXACT
from valuation.version import ENGINE_VERSION

_FIGURES = {
    "calculated": "calculated margin",
    "best_estimate": "discounted best estimate",
    "undiscounted": "undiscounted best estimate",
    "implied_percentile": "implied percentile",
}
_OF_A_CONTRACT = {"calculated": "calculated amount", "best_estimate": "best estimate"}


def faults(submission: Submission, inputs: Inputs, result: Result) -> Iterator[str]:
    yield from _date(submission, inputs.valuation_date)
    first, due = submission.bases[0], [basis.name for basis in inputs.bases]
    if (submission.booking, submission.movement) != (first.booking, first.movement):
        yield "Its booking and movement are not those of its first reporting basis."
    if (names := [basis.name for basis in submission.bases]) not in ([""], due):
        yield f"It books {listed(names)}, but the run's reporting bases are {listed(due) or 'none'}."
        return
    for basis in submission.bases:
        found = _basis(basis, inputs, result)
        yield from (f"{basis.name}: {fault}" for fault in found) if basis.name else found


def _basis(basis: BookedBasis, inputs: Inputs, result: Result) -> Iterator[str]:
    booked = basis.booking
    if basis.name:
        chosen = inputs.basis(basis.name)
        if (chosen.regime, chosen.method, chosen.net) != (basis.regime, booked.method, booked.net):
            yield "It is booked under another regime, method or side than the run's."
    try:
        due = booking_of(*on_basis(inputs, result, basis.name), booked.method, booked.net, booked.override)
    except InputError as error:
        yield str(error)
        return
    # Another version may give a method another name.
    if booked.label != due.label and result.engine_version == ENGINE_VERSION:
        yield f"It calls the booked method “{booked.label}”, but that is “{due.label}”."
    yield from _figures(booked, due, _FIGURES)
    yield from _movement(basis)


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


def _movement(basis: BookedBasis) -> Iterator[str]:
    if (moved := basis.movement) is None:
        return
    booking = basis.booking
    ends: dict[Figure, float] = {
        "undiscounted": booking.undiscounted,
        "best_estimate": booking.best_estimate,
        "margin": booking.amount,
    }
    for figure, booked in ends.items():
        if roll := moved.roll(figure):
            steps = [roll.opening, *roll.steps]
            if not (_same(roll.closing, booked) and _same(sum(steps), booked, max(map(abs, steps)))):
                yield f"Its movement of the {figure.replace('_', ' ')} does not lead to the booked {booked}."


def _same(one: float | None, other: float | None, size: float = 1.0) -> bool:
    if one is None or other is None:
        return one is other
    return math.isclose(one, other, rel_tol=EXACT, abs_tol=EXACT * size)
