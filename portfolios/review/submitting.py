"""From a finished run and what the actuary says of it to a submission."""

from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.audit.trail import person, record, writing
from portfolios.books.models import Portfolio, Role
from portfolios.review.models import Submission
from portfolios.review.notices import tell
from portfolios.review.proposals import AnyProposal
from portfolios.review.selectors import rules_of, signed_at, signed_before
from portfolios.runs.models import Run
from valuation.documents import sha256
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.periods import in_words
from valuation.review import submission as documents


class Incomplete(InputError):
    """The proposal's `field` needs words before it can go."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


def why_not_submitted(run: Run) -> str:
    """Why this run cannot be submitted, or nothing if it can."""
    if run.beside_id:
        return "It is a side run, for comparison. To book its figures, choose them under Scenarios and calculate."
    if run.state != Run.State.FINISHED:
        return "Only a finished run can be submitted."
    chosen = run.valuation.booked_scenario if run.valuation else None
    if chosen and chosen.name != run.scenario:
        return f"The scenario “{chosen}” is chosen for booking, and this run is not of it. Calculate again."
    if run.scenario and not chosen:
        return f"It is of the scenario “{run.scenario}”, which is no longer chosen for booking. Calculate again."
    return ""


def drafted(actor: User, run: Run, proposal: AnyProposal) -> documents.AnySubmission:
    """The document as it would go now."""
    if refusal := why_not_submitted(run):
        raise InputError(refusal)
    portfolio, standing = run.portfolio, signed_at(run)
    reason = proposal.supersede_reason.strip()
    return proposal.document(
        run,
        portfolio=portfolio.name,
        number=portfolio.submissions.count() + 1,
        run_number=run.number,
        valuation_date=run.date,
        decimals=run.decimals,
        input_hash=run.input_hash,
        result_hash=run.result_hash,
        reasons=proposal.reasons.strip(),
        supersedes=documents.Supersession(submission_hash=standing.hash, reason=reason) if standing else None,
        approvals_needed=rules_of(portfolio).approvals,
        submitted_by=person(actor),
        submitted_at=timezone.now().replace(microsecond=0),
    )


@writing()
def submit(actor: User, run: Run, proposal: AnyProposal) -> Submission:
    portfolio = Portfolio.objects.select_for_update().get(pk=run.portfolio_id)
    if waiting := Submission.objects.waiting().of_the_same(run).filter(date=run.date).first():
        raise InputError(f"{waiting}, at {in_words(run.date)}, is still waiting. Withdraw it first.")
    document = drafted(actor, run, proposal)
    _require_complete(document)
    text = document.canonical_json()
    submission = portfolio.submissions.create(
        run=run,
        number=document.number,
        date=run.date,
        opens_from=signed_before(run),
        supersedes=signed_at(run),
        submitted_by=actor,
        hash=sha256(text),
        document_json=text,
    )
    after = {"run": run.number, **document.summary, "override": document.overridden}
    record(actor, "submission.submitted", str(submission), portfolio=portfolio, after=after | {"hash": submission.hash})
    tell(actor, submission, "submitted", Role.REVIEWER)
    return submission


def _require_complete(document: documents.AnySubmission) -> None:
    if not document.reasons:
        raise Incomplete("reasons", "Give the rationale for what is booked.")
    for name, override in document.overrides.items():
        if not override.reason.strip():
            field = "override.reason" if override == document.booking.override else f"bases.{name}.override.reason"
            raise Incomplete(field, "An override needs a rationale of its own.")
    if document.supersedes and not document.supersedes.reason:
        raise Incomplete("supersede_reason", "Another is already signed at this date. Say why this one supersedes it.")
    if failed := [check.name for check in document.checks if check.outcome == "failed" and not check.explanation]:
        raise Incomplete("explanations", f"Explain each failed check before it goes: {listed(failed)}.")
