"""From a finished run and what the actuary says of it to a submission."""

from abc import abstractmethod
from collections.abc import Iterable
from datetime import date
from typing import Any

from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.audit.trail import person, record, writing
from portfolios.books.models import Portfolio, Role
from portfolios.review.bookings import one_method, usual_bookings
from portfolios.review.changes import change_of
from portfolios.review.checks.contracts import contract_checks
from portfolios.review.checks.reserves import reserve_checks
from portfolios.review.models import Submission
from portfolios.review.notices import tell
from portfolios.review.selectors import rules_of, signed_at, signed_before
from portfolios.runs.models import Run
from valuation.documents import Amount, Document, sha256
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.periods import in_words
from valuation.review import submission as documents
from valuation.review.booking import contract_booking_of
from valuation.review.movement.from_typed import movement_from_typed


class Opening(Document):
    date: date
    best_estimate: Amount
    margin: Amount


class AnyProposal(Document):
    """`explanations` are by check's key, and `supersede_reason` serves where this date is already signed."""

    reasons: str = ""
    override: documents.Override | None = None
    explanations: dict[str, str] = {}
    supersede_reason: str = ""

    @abstractmethod
    def document(self, run: Run, **common: Any) -> documents.AnySubmission:
        """With what is booked and checked for this kind of run, beside the fields that every submission has."""

    def explained(self, checks: Iterable[documents.Check]) -> list[documents.Check]:
        return [
            check.changed(explanation=self.explanations.get(check.key, "").strip())
            if check.outcome != "passed"
            else check
            for check in checks
        ]


class BasisProposal(Document):
    """`opening` serves where nothing earlier is signed."""

    override: documents.Override | None = None
    opening: Opening | None = None


class Proposal(AnyProposal):
    """For reserves. It books each of the run's reporting bases or, with none, the method and side of last time.

    A `method` books that method alone, gross or `net`. `bases` are by name; `override` and `opening` are those of the
    first. `ledger` is gross paid to date in the line's currency, by line's id.
    """

    method: str = ""
    net: bool = False
    ledger: dict[int, Amount] = {}
    opening: Opening | None = None
    bases: dict[str, BasisProposal] = {}

    def document(self, run: Run, **common: Any) -> documents.Submission:
        change = change_of(run, self._bookings(run))
        bases = [self._from_typed_opening(run, basis) for basis in change.bases]
        checks = reserve_checks(run, bases, self.ledger)
        return documents.Submission(
            booking=bases[0].booking,
            movement=bases[0].movement,
            bases=bases,
            actual_against_expected=change.actual_against_expected,
            ledger=self.ledger,
            checks=self.explained(checks),
            **common,
        )

    def names(self, run: Run) -> list[str]:
        """Of the bases that it books."""
        return [""] if self.method or not run.inputs.bases else [basis.name for basis in run.inputs.bases]

    def _by_basis(self, run: Run) -> dict[str, BasisProposal]:
        first, *others = self.names(run)
        of_first = BasisProposal(override=self.override, opening=self.opening)
        return {first: of_first} | dict.fromkeys(others, BasisProposal()) | self.bases

    def _bookings(self, run: Run) -> list[documents.BookedBasis]:
        overrides = {name: each.override for name, each in self._by_basis(run).items() if each.override}
        if self.method:
            return one_method(run, self.method, self.net, overrides.get(""))
        return usual_bookings(run, overrides)

    def _from_typed_opening(self, run: Run, basis: documents.BookedBasis) -> documents.BookedBasis:
        typed = self._by_basis(run)[basis.name].opening
        if basis.movement or typed is None:
            return basis
        closing = run.inputs, run.result
        return basis.changed(
            movement=movement_from_typed(typed.date, typed.best_estimate, typed.margin, closing, basis)
        )


class ContractProposal(AnyProposal):
    """For a contract, which books its answer. An `override` replaces that whole amount."""

    def document(self, run: Run, **common: Any) -> documents.ContractSubmission:
        booking = contract_booking_of(run.contract_inputs, run.contract_result, self.override)
        checks = self.explained(contract_checks(run))
        return documents.ContractSubmission(contract=run.contract_inputs.name, booking=booking, checks=checks, **common)


class Incomplete(InputError):
    """The proposal's `field` needs words before it can go."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


def drafted(actor: User, run: Run, proposal: AnyProposal) -> documents.AnySubmission:
    """The document as it would go now."""
    if run.state != Run.State.FINISHED:
        raise InputError("Only a finished run can be submitted.")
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
    override = document.booking.override
    if not document.reasons:
        raise Incomplete("reasons", "Give your reasons for this amount.")
    if override and not override.reason.strip():
        raise Incomplete("override.reason", "An override needs a reason of its own.")
    if document.supersedes and not document.supersedes.reason:
        raise Incomplete("supersede_reason", "Another is already signed at this date. Say why this one supersedes it.")
    if failed := [check.name for check in document.checks if check.outcome == "failed" and not check.explanation]:
        raise Incomplete("explanations", f"Explain each failed check before it goes: {listed(failed)}.")
