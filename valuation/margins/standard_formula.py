"""The segments of the Solvency II standard formula: Delegated Regulation (EU) 2015/35, annexes II, IV and XIV."""

from collections.abc import Sequence
from typing import NamedTuple


class Segment(NamedTuple):
    name: str
    premium_sigma: float
    reserve_sigma: float


SEGMENTS = {
    "1": Segment("Motor vehicle liability", 0.1, 0.09),
    "2": Segment("Other motor", 0.08, 0.08),
    "3": Segment("Marine, aviation and transport", 0.15, 0.11),
    "4": Segment("Fire and other damage to property", 0.08, 0.1),
    "5": Segment("General liability", 0.14, 0.11),
    "6": Segment("Credit and suretyship", 0.19, 0.172),
    "7": Segment("Legal expenses", 0.083, 0.055),
    "8": Segment("Assistance", 0.064, 0.22),
    "9": Segment("Miscellaneous financial loss", 0.13, 0.2),
    "10": Segment("Non-proportional casualty reinsurance", 0.17, 0.2),
    "11": Segment("Non-proportional marine, aviation and transport reinsurance", 0.17, 0.2),
    "12": Segment("Non-proportional property reinsurance", 0.17, 0.2),
    "H1": Segment("Medical expense", 0.05, 0.057),
    "H2": Segment("Income protection", 0.085, 0.14),
    "H3": Segment("Workers' compensation", 0.096, 0.11),
    "H4": Segment("Non-proportional health reinsurance", 0.17, 0.17),
}

# Each non-life segment's later partners at 0.5. All other pairs of non-life segments are at 0.25.
_AT_ONE_HALF = {
    1: (2, 3, 5, 7),
    2: (7, 8, 9),
    3: (8, 9, 11),
    4: (8, 9, 11, 12),
    5: (6, 7, 9, 10),
    6: (7, 9, 10),
    7: (9, 10),
    8: (9, 12),
    9: (11,),
}


def correlations(segments: Sequence[str]) -> list[list[float]]:
    return [[_between(one, other) for other in segments] for one in segments]


def _between(one: str, other: str) -> float:
    if one == other:
        return 1.0
    if "H" in one + other:
        return 0.5 if "H" in one and "H" in other else 0.0
    first, second = sorted((int(one), int(other)))
    return 0.5 if second in _AT_ONE_HALF.get(first, ()) else 0.25
