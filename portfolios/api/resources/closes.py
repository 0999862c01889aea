"""Where a valuation's close stands, with the figures and the next step that its page shows."""

import datetime
from typing import Literal

from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.accounts.models import User
from portfolios.api.resources.valuations import Remark, remarks
from portfolios.api.schema import operation
from portfolios.api.views import Resource
from portfolios.close.lines import Calculation, LineState, Selected, line_states
from portfolios.close.state import Close
from portfolios.close.steps import Code, next_step
from portfolios.runs.access import valuation_for
from valuation.documents import Document
from valuation.exhibits.close import Figures, close_warnings, figures_by_line, total_figures
from valuation.review.submission import BookedBasis


class NextStep(Document):
    code: Code
    title: str
    text: str


class CloseBasis(Document):
    """A valuation with no reporting bases has one, with no `name`. The `margin` is after any override."""

    name: str
    regime: str
    method: str
    net: bool
    best_estimate: float
    margin: float
    total: float
    overridden: bool
    implied_percentile: float | None


class CloseLine(Document):
    id: int
    name: str
    currency: str = Field(description="Of its data. Its figures are in the valuation's.")
    data_as_at: datetime.date | None
    selections: Selected
    calculation: Calculation
    warnings: int | None
    figures: Figures | None


class CloseRecord(Document):
    valuation: int
    date: datetime.date
    money: str = Field(description="The currency and unit of every amount.")
    next_step: NextStep = Field(description="For the role of the token's owner.")
    run: int | None = Field(description="The finished run whose figures these are.")
    run_under_way: int | None
    out_of_date: bool = Field(description="Whether the data or the choices have changed since the run.")
    scenario: str = Field(description="The scenario that the run books, if it books one.")
    submission: int | None
    state: Literal["draft", "waiting", "signed"]
    since: datetime.date | None = Field(description="The date from which the changes are measured.")
    bases: list[CloseBasis]
    total: Figures | None
    lines: list[CloseLine]
    problems: list[Remark] = Field(description="What stops a run from being started.")
    needs_a_look: list[Remark]
    newer_data: list[str]
    warnings: list[str]


class OfValuation(Resource):
    @operation("A valuation's close: what is booked, each line's state, and the next step", CloseRecord)
    def get(self, request: Request, pk: int) -> Response:
        return Response(_record(Close(valuation_for(self.user, pk)), self.user).model_dump(mode="json"))


def _record(close: Close, user: User) -> CloseRecord:
    step, run, now, before = next_step(close, user), close.run, close.now, close.before
    figures = figures_by_line(now, before) if now else {}
    return CloseRecord(
        valuation=close.valuation.pk,
        date=close.valuation.date,
        money=(run or close.valuation).money,
        next_step=NextStep(code=step.code, title=step.title, text=step.text),
        run=run.pk if run else None,
        run_under_way=close.under_way.pk if close.under_way else None,
        out_of_date=close.is_out_of_date,
        scenario=run.scenario if run else "",
        submission=close.submission.pk if close.submission else None,
        state="draft" if close.submission is None else "signed" if close.submission.is_signed else "waiting",
        since=before.day if before else None,
        bases=[_basis(basis) for basis in now.bases] if now else [],
        total=total_figures(now, before) if now else None,
        lines=[_line(state, figures.get(state.stored.line_id)) for state in line_states(close)],
        problems=remarks(close.problems),
        needs_a_look=remarks(close.reminders),
        newer_data=[offer.text for offer in close.offers],
        warnings=close_warnings(now) if now else [],
    )


def _basis(basis: BookedBasis) -> CloseBasis:
    booking = basis.booking
    return CloseBasis(
        name=basis.name,
        regime=basis.regime,
        method=booking.method,
        net=booking.net,
        best_estimate=booking.best_estimate,
        margin=booking.amount,
        total=booking.fair_value,
        overridden=booking.override is not None,
        implied_percentile=booking.implied_percentile,
    )


def _line(state: LineState, figures: Figures | None) -> CloseLine:
    return CloseLine(
        id=state.stored.line_id,
        name=state.stored.line.name,
        currency=state.stored.currency,
        data_as_at=state.as_at,
        selections=state.selections,
        calculation=state.calculation,
        warnings=state.warnings,
        figures=figures,
    )
