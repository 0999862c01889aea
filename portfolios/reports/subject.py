"""What a report is about."""

from abc import ABC, abstractmethod
from copy import copy
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

from portfolios.books.models import Portfolio
from portfolios.close.scenarios import report_table, runs_beside
from portfolios.reports.contents import Contents, Standing
from portfolios.review.models import Submission
from portfolios.review.superseding import Restated, restated, restated_opening, successor_of, supersession_in_words
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.contracts.engine import ContractInputs
from valuation.exhibits.tables import Table
from valuation.formatting import listed
from valuation.inputs import Inputs
from valuation.margins.method import Method
from valuation.periods import in_words
from valuation.review import submission as documents
from valuation.review.booking import contract_booking_of


@dataclass(frozen=True)
class AnySubject(ABC):
    """A finished run, and its `submission` if the report is of one, loaded with its state."""

    run: Run
    submission: Submission | None = None

    @property
    @abstractmethod
    def inputs(self) -> Inputs | ContractInputs: ...

    @property
    def document(self) -> documents.AnySubmission | None:
        return self.submission.document if self.submission else None

    @property
    def signed(self) -> bool:
        return self.submission is not None and self.submission.is_signed

    @cached_property
    def decisions(self) -> list[documents.Decision]:
        return [decision.document for decision in self.submission.decisions.all()] if self.submission else []

    @cached_property
    def successor(self) -> Submission | None:
        return successor_of(self.submission) if self.submission else None

    @cached_property
    def restated(self) -> Restated | None:
        return restated(self.submission) if self.submission else None

    @cached_property
    def edition(self) -> int:
        later = self.successor or (self.submission and restated_opening(self.submission))
        return later.number if later else 0

    @cached_property
    def standing(self) -> Standing:
        signed = superseded = ""
        if self.submission and self.signed:
            signed = f"Signed on {in_words(self.decisions[-1].at)} by {listed(self.submission.approvers)}."
        if self.successor:
            superseded = f"{self.submission} {supersession_in_words(self.successor)}"
        return Standing(signed, superseded, self.restated.in_words if self.restated else "")

    @property
    def decimals(self) -> int:
        return self.document.decimals if self.document else self.run.decimals

    @cached_property
    def portfolio(self) -> Portfolio:
        """A stand-in, since a portfolio's name, currency, unit and decimals can change after a run."""
        return Portfolio(
            pk=self.run.portfolio_id,
            name=self.document.portfolio if self.document else self.run.portfolio.name,
            currency=self.inputs.currency,
            unit=self.inputs.unit,
            decimals=self.decimals,
        )

    @property
    def name(self) -> str:
        return self.portfolio.name

    @cached_property
    def runs_beside(self) -> list[Run]:
        """The scenarios' runs that the reviewer could see. A submission's time is cut to the second."""
        return runs_beside(self.run, self.document.submitted_at + timedelta(seconds=1) if self.document else None)


class _OnBasis(Shown):
    """Another basis's method would be on this one's side and curves, and so not what that basis books."""

    @cached_property
    def leading(self) -> dict[str, Method]:
        return {self.booked: self.run.inputs.methods[self.booked]}


class Subject(AnySubject):
    """A portfolio's reserves."""

    @property
    def inputs(self) -> Inputs:
        return self.run.inputs

    @property
    def document(self) -> documents.Submission | None:
        return self.submission.of_reserves if self.submission else None

    @cached_property
    def contents(self) -> Contents:
        return Contents(self.inputs, self.run.result, self.document, self.decimals)

    @cached_property
    def restated_contents(self) -> Contents | None:
        """With the change since what now stands, where the opening has been superseded."""
        document = self.restated.document if self.restated else None
        return replace(self.contents, submission=document) if document else None

    @property
    def basis(self) -> documents.BookedBasis | None:
        """The first reporting basis, on which the methods are compared."""
        return next(iter(self.contents.bases), None)

    @property
    def booking(self) -> documents.Booking | None:
        """The first basis's, once it is submitted."""
        return self.basis.booking if self.basis and self.document else None

    @cached_property
    def shown(self) -> Shown:
        """The total on the first basis's curves, gross or net as that is."""
        basis, run = self.basis, copy(self.run)
        run.portfolio = copy(self.portfolio)
        run.portfolio.leading = self.run.portfolio.leading
        return Shown(run, basis.booking.net, booked=basis.booking.method, basis=basis.name) if basis else Shown(run)

    @cached_property
    def views(self) -> list[Shown]:
        """Each reporting basis with its own method, side and curves. A run without any has the one view."""
        run, named = self.shown.run, [basis for basis in self.contents.bases if basis.name]
        views = [_OnBasis(run, each.booking.net, booked=each.booking.method, basis=each.name) for each in named]
        return [*views] or [self.shown]

    @cached_property
    def warnings(self) -> list[str]:
        return self.contents.warnings(list(self.shown.leading))

    @cached_property
    def scenarios(self) -> Table | None:
        return report_table(self.run, self.runs_beside, self.contents.bases, self.decimals)


class ContractSubject(AnySubject):
    @property
    def inputs(self) -> ContractInputs:
        return self.run.contract_inputs

    @property
    def name(self) -> str:
        return self.inputs.name

    @cached_property
    def booking(self) -> documents.ContractBooking:
        """As submitted, or as it would be without an override."""
        override = self.document.booking.override if self.document else None
        return contract_booking_of(self.inputs, self.run.contract_result, override)


def subject_of(run: Run, submission: Submission | None = None) -> AnySubject:
    return (ContractSubject if run.contract_id else Subject)(run, submission)
