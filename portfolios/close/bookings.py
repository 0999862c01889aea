"""What a run books: what was submitted, or else what would be."""

from collections.abc import Iterable, Sequence

from portfolios.review.models import Submission
from portfolios.runs.models import Run
from valuation.exhibits.close import Position, as_calculated
from valuation.margins.methods import LEADING, all_methods
from valuation.results import Result
from valuation.review.submission import BookedBasis


def headlines(run: Run) -> Result:
    """The summaries that version 0.2.0 stored have no net figures."""
    return run.summary if run.summary.format_version > 1 else run.result


def submission_of(run: Run, submissions: Iterable[Submission]) -> Submission | None:
    """The first that waits or stands and is of this run, or of one that had the same inputs and result."""
    hashes = run.input_hash, run.result_hash
    live = (each for each in submissions if each.state in ("waiting", "signed"))
    return next((each for each in live if (each.document.input_hash, each.document.result_hash) == hashes), None)


def submitted_bases(submission: Submission) -> Sequence[BookedBasis]:
    return submission.of_reserves.bases if submission.of_reserves else ()


def submitted_position(submission: Submission, run: Run) -> Position:
    return Position(run.date, run.inputs, headlines(run), submitted_bases(submission))


def calculated_position(run: Run, last: Submission | None) -> Position:
    return Position(run.date, run.inputs, headlines(run), summary_bases(run, last))


def summary_bases(run: Run, last: Submission | None) -> list[BookedBasis]:
    """What the run would book, less any basis whose method has no value. `last` is the last signed submission."""
    result = run.summary
    if result.bases:
        found = [
            as_calculated(result, each.method, each.label, each.net, each.name, each.regime) for each in result.bases
        ]
        return [basis for basis in found if basis]
    methods = all_methods()
    candidates = [(key, methods[key].name, False) for key in (*run.portfolio.leading, *LEADING) if key in methods]
    if last and last.of_reserves:
        booking = last.of_reserves.booking
        candidates.insert(0, (booking.method, booking.label, booking.net))
        result = headlines(run) if booking.net else result
    return [basis for each in candidates if (basis := as_calculated(result, *each))][:1]
