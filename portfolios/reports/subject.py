"""What a report is about."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property

from portfolios.books.models import Portfolio
from portfolios.review.models import Submission
from portfolios.runs.methods import leading
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.review import submission as documents


@dataclass(frozen=True)
class Subject:
    """A finished run, and its `submission` if the report is of one, loaded with its state."""

    run: Run
    submission: Submission | None = None

    @property
    def document(self) -> documents.Submission | None:
        return self.submission.document if self.submission else None

    @property
    def booking(self) -> documents.Booking | None:
        return self.document.booking if self.document else None

    @property
    def signed(self) -> bool:
        return self.submission is not None and self.submission.is_signed

    @cached_property
    def decisions(self) -> list[documents.Decision]:
        return [decision.document for decision in self.submission.decisions.all()] if self.submission else []

    @cached_property
    def portfolio(self) -> Portfolio:
        """A stand-in, since a portfolio's name, currency, unit and decimals can change after a run."""
        run, inputs, document = self.run, self.run.inputs, self.document
        return Portfolio(
            pk=run.portfolio_id,
            name=document.portfolio if document else run.portfolio.name,
            currency=inputs.currency,
            unit=inputs.unit,
            decimals=document.decimals if document else run.decimals,
            leading=[*leading(run.portfolio, inputs.methods), *([self.booking.method] if self.booking else [])],
        )

    @cached_property
    def shown(self) -> Shown:
        """The total, gross or net as booked. The booked method is among those that lead."""
        run = copy(self.run)
        run.portfolio = self.portfolio
        return Shown(run, net=bool(self.booking and self.booking.net))

    @property
    def decimals(self) -> int:
        return self.shown.run.decimals
