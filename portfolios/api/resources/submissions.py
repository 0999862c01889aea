import datetime
import json

from django.db.models import Prefetch
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import Id, given, read
from portfolios.api.errors import blaming, conflict, refusal
from portfolios.api.resources.valuations import ValuationRecord, checked_basis
from portfolios.api.schema import described, operation
from portfolios.api.views import Filters, Resource, id_field, listing, url_field, username_field
from portfolios.books.access import require_editable
from portfolios.review.access import submission_for
from portfolios.review.bookings import NO_NET, bookable
from portfolios.review.changes import change_of
from portfolios.review.forms.submitting import SubmissionForm
from portfolios.review.models import Submission, Verdict
from portfolios.review.periods import start_next_period, why_no_next_period
from portfolios.review.proposals import AnyProposal, ContractProposal, Proposal
from portfolios.review.submitting import drafted, submit, why_not_submitted
from portfolios.runs.access import run_for
from portfolios.runs.models import Run
from valuation.documents import Document
from valuation.review import submission as documents
from valuation.review.movement.change import Change

_STATES: dict[str, dict] = {
    "waiting": {"verdict": None},
    "signed": {"verdict": "approved", "superseded": False},
    "superseded": {"verdict": "approved", "superseded": True},
    "returned": {"verdict": "returned"},
    "withdrawn": {"verdict": "withdrawn"},
}
_DOCUMENT = described(documents.Submission, documents.ContractSubmission)
_PROPOSAL = described(Proposal, ContractProposal)


class NextPeriod(Document):
    """Give a `curve` or a `flat_rate`."""

    date: datetime.date
    curve: Id | None = None
    flat_rate: float | None = None


class SubmissionRecord(serializers.ModelSerializer):
    url = url_field("submission")
    state = serializers.ChoiceField(list(_STATES))
    submitted_by = username_field("submitted_by")
    contract = serializers.IntegerField(source="run.contract_id", allow_null=True)
    approved_by = serializers.SerializerMethodField()
    closed_at = serializers.DateTimeField(allow_null=True, help_text="When it was signed, returned or withdrawn.")
    superseded_by = serializers.IntegerField(allow_null=True)
    superseded_at = serializers.DateTimeField(allow_null=True)

    class Meta:
        model = Submission
        fields = [
            "id",
            "url",
            "portfolio",
            "contract",
            "run",
            "number",
            "date",
            "state",
            "submitted_by",
            "approved_by",
            "closed_at",
            "supersedes",
            "superseded_by",
            "superseded_at",
            "hash",
        ]

    def get_approved_by(self, submission: Submission) -> list[str]:
        return [each.user.username for each in submission.decisions.all() if each.verdict == Verdict.APPROVED]


class WholeSubmissionRecord(SubmissionRecord):
    document = serializers.SerializerMethodField()

    class Meta(SubmissionRecord.Meta):
        fields = [*SubmissionRecord.Meta.fields, "document"]

    @extend_schema_field(_DOCUMENT)
    def get_document(self, submission: Submission) -> dict:
        return json.loads(submission.document_json)


class SubmissionFilters(Filters):
    portfolio = id_field()
    contract = id_field(source="run__contract")
    run = id_field()
    date = serializers.DateField()
    state = serializers.ChoiceField(list(_STATES))

    def validate(self, asked: dict) -> dict:
        state = _STATES.get(asked.pop("state", ""), {})
        return asked | state


class Submissions(Resource):
    filters = SubmissionFilters

    @listing("The submissions of your portfolios, newest first", SubmissionRecord, filters)
    def get(self, request: Request) -> Response:
        mine = Submission.objects.with_state().filter(portfolio__members__user=self.user)
        light = mine.select_related("submitted_by").prefetch_related(Prefetch("run", Run.objects.only("contract")))
        light = light.prefetch_related("decisions__user").defer("document_json")
        return self.page_of(light.order_by("-pk"), SubmissionRecord)


class OneSubmission(Resource):
    @operation("A submission, with its checks and analysis of change", WholeSubmissionRecord)
    def get(self, request: Request, pk: int) -> Response:
        return self.one(submission_for(self.user, pk), WholeSubmissionRecord)


class _Proposing(Resource):
    def proposed(self, pk: int) -> tuple[Run, AnyProposal]:
        run = run_for(self.user, pk)
        require_editable(run.portfolio)
        proposal = read(self.request, ContractProposal if run.contract_id else Proposal)
        if why := why_not_submitted(run):
            raise conflict(None, why)
        if isinstance(proposal, Proposal):
            _require_of_this_run(proposal, run)
        return run, proposal


def _require_of_this_run(proposal: Proposal, run: Run) -> None:
    if proposal.net and not proposal.method:
        raise refusal("net", "It goes with a method. Without one, each reporting basis is booked on its own side.")
    if proposal.net and run.result.net_total is None:
        raise refusal("net", NO_NET)
    if proposal.method and proposal.method not in (methods := bookable(run, proposal.net)):
        raise refusal("method", f"The methods that have a value in this run are: {', '.join(methods) or 'none'}.")
    first, *others = proposal.names(run)
    for name in proposal.bases.keys() - {first, *others}:
        raise refusal(f"bases.{name}", "This submission books no reporting basis of that name.")
    if first in proposal.bases and (proposal.override or proposal.opening):
        raise refusal(f"bases.{first}", "Give the first basis's override and opening either here or at the top.")
    lines = zip(run.inputs.lines, run.result.lines, strict=True)
    for unknown in proposal.ledger.keys() - {line.id for line, found in lines if found.reserve}:
        raise refusal(f"ledger.{unknown}", "This run has no triangle for a line with this id.")
    openings = {"opening": proposal.opening} | {
        f"bases.{name}.opening": each.opening for name, each in proposal.bases.items()
    }
    for field, opening in openings.items():
        if opening:
            _require_earlier(opening.date, run, f"{field}.date")


def _require_earlier(day: datetime.date, run: Run, field: str) -> None:
    with blaming(field):
        SubmissionForm.base_fields["opening_date"].validate(day)
    if day >= run.date:
        raise refusal(field, "It must be before the valuation date.")


class AnalysisOfChange(Resource):
    @operation("A run's analysis of change and actual against expected, since what stands signed", Change)
    def get(self, request: Request, pk: int) -> Response:
        run = run_for(self.user, pk)
        if run.contract_id or run.state != Run.State.FINISHED:
            raise conflict(None, "Only a finished run of reserves has an analysis of change.")
        return Response(change_of(run).model_dump(mode="json"))


class Preview(_Proposing):
    @operation("The bookings, checks and analysis of change that would be submitted", _DOCUMENT, body=_PROPOSAL)
    def post(self, request: Request, pk: int) -> Response:
        return Response(drafted(self.user, *self.proposed(pk)).model_dump(mode="json"))


class Submitting(_Proposing):
    @operation("Submit a margin or a contract's value for review", WholeSubmissionRecord, body=_PROPOSAL, status=201)
    def post(self, request: Request, pk: int) -> Response:
        submission = submit(self.user, *self.proposed(pk))
        return self.one(submission_for(self.user, submission.pk), WholeSubmissionRecord, 201)


class NextValuation(Resource):
    @operation("Make the next valuation, with the signed choices", ValuationRecord, body=NextPeriod, status=201)
    def post(self, request: Request, pk: int) -> Response:
        submission = submission_for(self.user, pk)
        require_editable(submission.portfolio)
        body = read(request, NextPeriod)
        if why := why_no_next_period(submission):
            raise conflict(None, why)
        if (body.curve is None) == (body.flat_rate is None):
            raise refusal("curve", "Give either a curve or a flat rate.")
        interest = checked_basis(given(body)).get("curve") or body.flat_rate or 0.0
        with blaming("date"):
            return self.one(start_next_period(self.user, submission, body.date, interest, {}), ValuationRecord, 201)
