"""What a run books: what was submitted, or else what would be."""

from collections.abc import Iterable, Sequence

from portfolios.books.models import Portfolio
from portfolios.review.models import Submission
from portfolios.runs.models import Run
from valuation.exhibits.close import Position, as_calculated
from valuation.inputs import ReportingBasis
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
    """A basis whose method has no value is left out."""
    result, methods = headlines(run), run.inputs.methods
    if run.inputs.bases:
        found = [as_calculated(result, basis, methods[basis.method].label) for basis in run.inputs.bases]
    else:
        found = [without_bases(run.portfolio, result, last)]
    return Position(run.date, run.inputs, result, [basis for basis in found if basis])


def without_bases(portfolio: Portfolio, result: Result, last: Submission | None) -> BookedBasis | None:
    """By the method and on the side that were booked `last`, or else gross, by the portfolio's leading method."""
    methods = all_methods()
    candidates = [(key, methods[key].name, False) for key in (*portfolio.leading, *LEADING) if key in methods]
    if last and last.of_reserves:
        booking = last.of_reserves.booking
        candidates.insert(0, (booking.method, booking.label, booking.net))
    found = (
        as_calculated(result, ReportingBasis(name="Unnamed", method=key, net=net), label, named=False)
        for key, label, net in candidates
    )
    return next(filter(None, found), None)
