"""What the actuary says of a run in submitting it, and the document that follows from that."""

from abc import abstractmethod
from collections.abc import Iterable
from datetime import date
from typing import Any

from portfolios.review.bookings import one_method, usual_bookings
from portfolios.review.changes import change_of
from portfolios.review.checks.contracts import contract_checks
from portfolios.review.checks.reserves import reserve_checks
from portfolios.runs.models import Run
from valuation.documents import Amount, Document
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
            scenario=run.scenario,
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
