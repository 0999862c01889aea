"""The steps of a movement, which are the differences along a chain of positions, and so add up."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from valuation.periods import months_ended
from valuation.review.movement.report import LineMovement, Movement, Step
from valuation.review.submission import Booking

EXPECTED = "Expected payments and release"
UNWINDING = "Unwinding of the discount"
EXPERIENCE = "Actual against expected"
RE_ESTIMATION = "Re-estimation"
NEW_ORIGINS = "New origins"
CURVE = "Curve"
BASIS = "Capital and method"
OVERRIDES = "Overrides"
ENGINE = "Engine version"
TIMING = "Payment pattern"
ADJUSTMENTS = "Loadings and reinsurance terms"
EXCHANGE = "Exchange rates"
LINES = "Lines added or dropped"
SIDE = "Between gross and net"
NEW_BASIS = "New reporting basis"
UNEXPLAINED = "Unexplained"

# As they are stored. Programs rely on the labels and places of the first nine.
LABELS = (
    *(EXPECTED, UNWINDING, EXPERIENCE, RE_ESTIMATION, NEW_ORIGINS, CURVE, BASIS, OVERRIDES, ENGINE),
    *(TIMING, ADJUSTMENTS, EXCHANGE, LINES, SIDE, NEW_BASIS, UNEXPLAINED),
)

_RENAMED = {
    EXPERIENCE: "Payments against expected",
    RE_ESTIMATION: "Prior-year development",
    NEW_ORIGINS: "New claims",
}

# In the order in which they are shown.
MEANINGS = {
    SIDE: "The opening was booked gross and the closing is net, or the other way round.",
    ENGINE: "What this version of Fairvalue makes of the same inputs, less what the earlier version made of them.",
    EXPECTED: "The payments that the opening position expected in the period, and the margin that they free.",
    UNWINDING: "Interest for the period, at the opening curve.",
    EXPERIENCE: "Actual payments on the earlier claims in place of the expected. Paying more lowers the reserve.",
    RE_ESTIMATION: "The change in the ultimate cost of the claims that had been incurred at the opening.",
    TIMING: "The change in when the earlier claims are expected to be paid.",
    NEW_ORIGINS: "What is unpaid on the claims incurred in the period, in new and part-earned origins.",
    ADJUSTMENTS: "Changes in future inflation, loadings, handling expenses, the share ceded and bad debt.",
    CURVE: "The closing yield curve in place of the one that the opening curve implied.",
    BASIS: "The closing capital, margin method, correlation and distribution in place of the opening ones.",
    EXCHANGE: "The closing position at the closing exchange rates, less the same at the opening rates.",
    LINES: "A dropped line at its opening value, and a new line at its closing value.",
    NEW_BASIS: "The whole margin of a reporting basis on which nothing was signed at the opening.",
    OVERRIDES: "The closing override less the opening one.",
    UNEXPLAINED: "What the other steps leave of the change. It should be zero, and a check fails if it is not.",
}


def name_of(label: str) -> str:
    """What pages and reports call the step that is stored under this label."""
    return _RENAMED.get(label, label)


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
