"""Everything that explains a valuation's change since a signed one."""

from collections.abc import Sequence
from typing import NamedTuple

from valuation.documents import Document
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.movement.analysis import analysed
from valuation.review.movement.experience import actual_against_expected
from valuation.review.movement.period import Documents, Period
from valuation.review.movement.report import ActualAgainstExpected
from valuation.review.submission import BookedBasis


class Signed(NamedTuple):
    """A signed run, what was booked on it, and the hash of that submission."""

    inputs: Inputs
    result: Result
    bases: Sequence[BookedBasis]
    hash: str = ""


class Change(Document):
    """Each of the `bases` holds its analysis of change, if there is an opening position."""

    bases: tuple[BookedBasis, ...]
    actual_against_expected: ActualAgainstExpected | None = None


def change_since(opening: Signed, closing: Documents, bases: Sequence[BookedBasis]) -> Change:
    period = Period(opening.inputs, closing[0])
    return Change(
        bases=analysed(period, opening.result, closing[1], opening.bases, bases, opening.hash),
        actual_against_expected=actual_against_expected(period),
    )
