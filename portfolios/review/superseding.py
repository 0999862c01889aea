"""What has been signed since a submission was made: one that takes its place, or the place of its opening."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from portfolios.review.changes import change_of
from portfolios.review.models import Submission
from portfolios.review.selectors import newer_opening, signed_before
from valuation.errors import InputError
from valuation.formatting import listed, moved
from valuation.periods import in_words
from valuation.review import submission as documents
from valuation.review.movement.steps import NEW_BASIS


def successor_of(submission: Submission) -> Submission | None:
    return submission.successors.all().signed().with_state().first()


def supersession_in_words(successor: Submission) -> str:
    """To follow the name of the submission whose place it took."""
    assert successor.closed_at and successor.document.supersedes, "A successor is signed, and says why it supersedes."
    return (
        f"was superseded on {in_words(successor.closed_at)} by {str(successor).lower()}, which "
        f"{listed(successor.approvers)} approved. The reason given: “{successor.document.supersedes.reason}”"
    )


@dataclass(frozen=True)
class Restated:
    """A submission whose opening was superseded. `document` is its own, but analysed from the `opening` that stands.

    Where no such analysis can be made, there is no `document`, and `in_words` says why.
    """

    opening: Submission
    document: documents.Submission | None
    in_words: str


def restated_opening(submission: Submission) -> Submission | None:
    """What stands before a submission, if the one on which it opened has been superseded."""
    old = submission.opens_from
    if submission.of_reserves and old and submission.state in ("waiting", "signed") and successor_of(old):
        return signed_before(submission.run)
    return None


def restated(submission: Submission) -> Restated | None:
    old, document, opening = submission.opens_from, submission.of_reserves, restated_opening(submission)
    if not (opening and old and document and (successor := successor_of(old))):
        return None
    said = f"It was submitted with a change since {str(old).lower()}. That {supersession_in_words(successor)}"
    if opening.run.money != submission.run.money:
        return Restated(opening, None, f"{said} {opening} now stands, in {opening.run.money}, so it is not compared.")
    try:
        change = change_of(submission.run, list(document.bases))
    except InputError as error:
        return Restated(opening, None, f"{said} {error}")
    again = document.changed(
        bases=change.bases, movement=change.bases[0].movement, actual_against_expected=change.actual_against_expected
    )
    return Restated(
        opening, again, " ".join([said, f"{opening} now stands for {in_words(opening.date)}.", *_moves(again)])
    )


def _moves(document: documents.Submission) -> Iterator[str]:
    decimals = document.decimals
    for basis in document.bases:
        if (movement := basis.movement) and not ((new := movement.step(NEW_BASIS)) and new.margin):
            margin = f"{basis.name} {basis.words.margin.lower()}".strip()
            yield f"Against it, the {margin} is {moved(movement.opening.margin, basis.booking.amount, decimals)}."


def later_signings(submission: Submission) -> dict[str, Any]:
    """For the notices that head each of a submission's pages."""
    successor, since = successor_of(submission), restated(submission)
    newest = successor or (since.opening if since else None)
    stored = submission.reports.defer("content").order_by("edition", "kind")
    return {
        "successor": successor,
        "superseded": successor and supersession_in_words(successor),
        "restated": since,
        "newer_opening": newer_opening(submission),
        "earlier_reports": stored.exclude(edition=newest.number) if newest else [],
    }
