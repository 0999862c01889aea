"""From a finished run and what the actuary says of it to a submission."""

from datetime import date

from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.audit.trail import person, record, writing
from portfolios.books.models import Portfolio, Role
from portfolios.review.checks import Checker
from portfolios.review.models import Submission
from portfolios.review.notices import tell
from portfolios.review.selectors import rules_of, signed_at, signed_before
from portfolios.runs.models import Run
from valuation.documents import Amount, Document, sha256
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.periods import in_words
from valuation.review import submission as documents
from valuation.review.booking import booking_of
from valuation.review.movement.between_runs import Booked, movement
from valuation.review.movement.from_typed import movement_from_typed
from valuation.review.movement.steps import Position


class Opening(Document):
    date: date
    best_estimate: Amount
    margin: Amount


class Proposal(Document):
    """`ledger` is gross paid to date by line's id. `explanations` are by check's key.

    `opening` serves where nothing earlier is signed, and `supersede_reason` where this date already is.
    """

    method: str
    net: bool = False
    reasons: str = ""
    override: documents.Override | None = None
    ledger: dict[int, Amount] = {}
    explanations: dict[str, str] = {}
    opening: Opening | None = None
    supersede_reason: str = ""


class Incomplete(InputError):
    """The proposal's `field` needs words before it can go."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


def drafted(actor: User, run: Run, proposal: Proposal) -> documents.Submission:
    """The document as it would go now."""
    if run.state != Run.State.FINISHED:
        raise InputError("Only a finished run can be submitted.")
    portfolio, rules = run.portfolio, rules_of(run.portfolio)
    booking = booking_of(run.inputs, run.result, proposal.method, proposal.net, proposal.override)
    earlier, standing = signed_before(portfolio, run.date), signed_at(portfolio, run.date)
    checks = Checker(run, booking, proposal.ledger, standing or earlier, rules).checks()
    reason = proposal.supersede_reason.strip()
    return documents.Submission(
        portfolio=portfolio.name,
        number=portfolio.submissions.count() + 1,
        run_number=run.number,
        valuation_date=run.date,
        decimals=run.decimals,
        input_hash=run.input_hash,
        result_hash=run.result_hash,
        booking=booking,
        reasons=proposal.reasons.strip(),
        checks=[_explained(check, proposal) for check in checks],
        movement=_movement(Booked(run.date, run.inputs, run.result, booking), earlier, proposal.opening),
        supersedes=documents.Supersession(submission_hash=standing.hash, reason=reason) if standing else None,
        approvals_needed=rules.approvals,
        submitted_by=person(actor),
        submitted_at=timezone.now().replace(microsecond=0),
    )


def _explained(check: documents.Check, proposal: Proposal) -> documents.Check:
    return check.changed(explanation=proposal.explanations.get(check.key, "").strip() * (check.outcome != "passed"))


def _movement(closing: Booked, earlier: Submission | None, typed: Opening | None) -> documents.Movement | None:
    before, now = earlier.run.inputs if earlier else None, closing.inputs
    if earlier is None or before is None or (before.currency, before.unit) != (now.currency, now.unit):
        return movement_from_typed(typed.date, Position(typed.best_estimate, typed.margin), closing) if typed else None
    opening = Booked(earlier.date, before, earlier.run.result, earlier.document.booking)
    return movement(opening, closing).changed(since=earlier.hash)


@writing()
def submit(actor: User, run: Run, proposal: Proposal) -> Submission:
    portfolio = Portfolio.objects.select_for_update().get(pk=run.portfolio_id)
    if waiting := Submission.objects.waiting().filter(portfolio=portfolio, date=run.date).first():
        raise InputError(f"{waiting}, at {in_words(run.date)}, is still waiting. Withdraw it first.")
    document = drafted(actor, run, proposal)
    _require_complete(document)
    text = document.canonical_json()
    submission = portfolio.submissions.create(
        run=run,
        number=document.number,
        date=run.date,
        opens_from=signed_before(portfolio, run.date),
        supersedes=signed_at(portfolio, run.date),
        submitted_by=actor,
        hash=sha256(text),
        document_json=text,
    )
    booking = document.booking
    after = {"run": run.number, "method": booking.label, "margin": booking.amount, "override": bool(booking.override)}
    record(actor, "submission.submitted", str(submission), portfolio=portfolio, after=after | {"hash": submission.hash})
    tell(actor, submission, "submitted", Role.REVIEWER)
    return submission


def _require_complete(document: documents.Submission) -> None:
    override = document.booking.override
    if not document.reasons:
        raise Incomplete("reasons", "Give your reasons for this margin.")
    if override and not override.reason.strip():
        raise Incomplete("override.reason", "An override needs a reason of its own.")
    if document.supersedes and not document.supersedes.reason:
        raise Incomplete("supersede_reason", "A margin is already signed at this date. Say why this one supersedes it.")
    if failed := [check.name for check in document.checks if check.outcome == "failed" and not check.explanation]:
        raise Incomplete("explanations", f"Explain each failed check before it goes: {listed(failed)}.")
