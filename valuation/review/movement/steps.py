"""The steps of a movement, which are the differences along a chain of positions, and so add up."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from valuation.periods import months_ended
from valuation.review.submission import Booking, LineMovement, Movement, Step

EXPECTED = "Expected payments and release"
UNWINDING = "Unwinding of the discount"
EXPERIENCE = "Actual against expected"
RE_ESTIMATION = "Re-estimation"
NEW_ORIGINS = "New origins"
CURVE = "Curve"
BASIS = "Capital and method"
OVERRIDES = "Overrides"
ENGINE = "Engine version"

LABELS = (EXPECTED, UNWINDING, EXPERIENCE, RE_ESTIMATION, NEW_ORIGINS, CURVE, BASIS, OVERRIDES, ENGINE)


class Position(NamedTuple):
    best_estimate: float
    margin: float


def booked(booking: Booking) -> Position:
    return Position(booking.best_estimate, booking.amount)


def calculated(booking: Booking) -> Position:
    return Position(booking.best_estimate, booking.calculated)


def years_between(opening: date, closing: date) -> float:
    return (months_ended(closing) - months_ended(opening)) / 12


def along(day: date, opening: Position, chain: Sequence[tuple[str, Position]], notes: Sequence[str]) -> Movement:
    """`chain` holds the position that each step reaches. A step may come more than once."""
    moves = {label: [0.0, 0.0] for label in LABELS}
    for (_, before), (label, after) in pairwise([("", opening), *chain]):
        moves[label] = [so_far + now - then for so_far, now, then in zip(moves[label], after, before, strict=True)]
    return Movement(
        opening_date=day,
        opening=Step(label="Opening", **opening._asdict()),
        steps=[Step(label=label, best_estimate=move[0], margin=move[1]) for label, move in moves.items()],
        closing=Step(label="Closing", **chain[-1][1]._asdict()),
        notes=list(dict.fromkeys(notes)),
    )


def of_line(name: str, opening: float, chain: Sequence[tuple[str, float]]) -> LineMovement:
    moves = {label: after - before for (_, before), (label, after) in pairwise([("", opening), *chain])}
    return LineMovement(
        name=name, opening=opening, steps=[moves.get(each, 0.0) for each in LABELS], closing=chain[-1][1]
    )
