"""A run's analysis of change and its actual against expected, from what stands signed before it."""

from portfolios.review.bookings import usual_bookings
from portfolios.review.models import Submission, Verdict
from portfolios.review.selectors import signed_before
from portfolios.runs.models import Run
from valuation.review.movement.change import Change, Signed, change_since
from valuation.review.submission import BookedBasis


def opening_of(run: Run) -> Signed | None:
    """None where nothing earlier stands signed in the run's currency and unit."""
    earlier = signed_before(run)
    if earlier is None or earlier.of_reserves is None or earlier.run.inputs.money() != run.inputs.money():
        return None
    return Signed(earlier.run.inputs, earlier.run.result, earlier.of_reserves.bases, earlier.hash)


def change_of(run: Run, bases: list[BookedBasis] | None = None) -> Change:
    """Without `bases`, of what the run's submission books, or else of what it would book."""
    bases = bases or _submitted(run) or usual_bookings(run, {})
    opening = opening_of(run)
    return change_since(opening, (run.inputs, run.result), bases) if opening else Change(bases=bases)


def _submitted(run: Run) -> list[BookedBasis]:
    refused = Submission.objects.filter(decisions__verdict__in=(Verdict.RETURNED, Verdict.WITHDRAWN))
    submission = run.submissions.exclude(pk__in=refused).first()
    return list(submission.of_reserves.bases) if submission and submission.of_reserves else []
