"""Does the analysis of change follow from the opening run and this one?"""

from collections.abc import Iterator

from valuation.errors import InputError
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review import pack
from valuation.review.movement.change import Change, Signed, change_since
from valuation.review.submission import AnySubmission, Submission
from valuation.review.verifying.archive import Archive
from valuation.review.verifying.comparing import ChangeComparison


def opening_hash(archive: Archive, submission: AnySubmission) -> str:
    """Of the signed submission that the pack must hold. A pack of format 1 may have been made without it."""
    since = submission.movement.since if submission.movement else ""
    return since if submission.format_version > 1 or pack.OPENING + pack.SUBMISSION in archive.names else ""


def faults(archive: Archive, submission: AnySubmission, inputs: Inputs, result: Result) -> Iterator[str]:
    """Format 1 worked its steps in another way, so they are only added up."""
    if not isinstance(submission, Submission) or submission.format_version == 1:
        return
    if not (since := opening_hash(archive, submission)):
        return
    earlier = archive.read(pack.OPENING + pack.SUBMISSION, Submission)
    run = archive.read(pack.OPENING + pack.INPUT, Inputs), archive.read(pack.OPENING + pack.RESULT, Result)
    try:
        again = change_since(Signed(*run, earlier.bases, since), (inputs, result), submission.bases)
    except InputError as error:
        yield f"The opening run gives no analysis of change. {error}"
        return
    stored = Change(bases=submission.bases, actual_against_expected=submission.actual_against_expected)
    yield from ChangeComparison(again).differences(stored)
