import re
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.errors import conflict, refusal
from portfolios.api.models import IdempotencyKey
from portfolios.api.schema import described, operation
from portfolios.api.views import Filters, Resource, id_field, listing, url_field, username_field
from portfolios.audit import trail
from portfolios.books.access import require_editable
from portfolios.contracts.access import contract_for
from portfolios.runs.access import run_for, valuation_for
from portfolios.runs.models import ContractValuation, Run, Valuation
from portfolios.runs.services import cancel_run, start_run
from valuation.contracts.engine import ContractInputs, ContractResult
from valuation.headlines import Headlines, headlines
from valuation.inputs import Inputs
from valuation.results import Result

_HEADER, _KEY = "Idempotency-Key", "^[!-~][ -~]{0,199}$"
_REPEATABLE = OpenApiParameter(
    _HEADER, location="header", pattern=_KEY, description="A request that repeats your key gets the same run."
)


class RunRecord(serializers.ModelSerializer):
    url = url_field("run")
    requested_by = username_field("requested_by")

    class Meta:
        model = Run
        fields = [
            *("id", "url", "portfolio", "valuation", "contract", "number", "date", "state", "error"),
            *("scenario", "beside"),
            *("requested_by", "requested_at", "ended_at", "engine_version", "input_hash", "result_hash"),
        ]


class RunFilters(Filters):
    portfolio = id_field()
    valuation = id_field()
    contract = id_field()
    beside = id_field(help_text="A run, to list the runs of its scenarios. Without it, those are left out.")
    state = serializers.ChoiceField(Run.State.values)
    date = serializers.DateField()


class Runs(Resource):
    filters = RunFilters

    @listing("The runs of your portfolios, newest first", RunRecord, filters)
    def get(self, request: Request) -> Response:
        runs = Run.objects.light().filter(portfolio__members__user=self.user)
        if "beside" not in request.query_params:
            runs = runs.filter(beside=None)
        return self.page_of(runs.defer("summary_json").order_by("-pk"), RunRecord)


class Calculation(Resource):
    find: Any = staticmethod(valuation_for)

    @operation("Start a run. Ask at its address until it has ended", RunRecord, status=202, parameters=[_REPEATABLE])
    def post(self, request: Request, pk: int) -> Response:
        with trail.writing():
            run = self._started(self.find(self.user, pk, edit=True), request.headers.get(_HEADER))
        return self.one(run, RunRecord, 202)

    def _started(self, valuation: Valuation | ContractValuation, key: str | None) -> Run:
        """Under the trail's lock, so that of two requests with one key the second sees the first."""
        if self.request.body.strip() not in (b"", b"{}", b"null"):
            raise refusal(None, "A run takes no body. Change the valuation first.")
        if key is None:
            return start_run(self.user, valuation)
        if not re.fullmatch(_KEY, key):
            raise refusal(_HEADER, "A key has 1 to 200 printable ASCII characters.")
        if (earlier := IdempotencyKey.objects.filter(user=self.user, key=key).first()) is None:
            earlier = IdempotencyKey.objects.create(user=self.user, key=key, run=start_run(self.user, valuation))
        if earlier.run.source != valuation:
            raise conflict(_HEADER, "You have used this key for another valuation.")
        return earlier.run


class ContractCalculation(Calculation):
    find = staticmethod(contract_for)


class OneRun(Resource):
    @operation("A run and its state", RunRecord)
    def get(self, request: Request, pk: int) -> Response:
        return self.one(run_for(self.user, pk), RunRecord)


class Cancellation(Resource):
    @operation("Cancel a run. One that has ended stays as it is", RunRecord)
    def post(self, request: Request, pk: int) -> Response:
        run = run_for(self.user, pk)
        require_editable(run.portfolio)
        cancel_run(self.user, run)
        return self.one(run_for(self.user, pk), RunRecord)


class Input(Resource):
    @operation("A run's input document. Its SHA-256 is the run's `input_hash`", described(Inputs, ContractInputs))
    def get(self, request: Request, pk: int) -> HttpResponse:
        return HttpResponse(run_for(self.user, pk).input_json, content_type="application/json")


class Outcome(Resource):
    @operation(
        "A finished run's result document. Its SHA-256 is the run's `result_hash`", described(Result, ContractResult)
    )
    def get(self, request: Request, pk: int) -> HttpResponse:
        return HttpResponse(_finished(run_for(self.user, pk)).result_json, content_type="application/json")


class Figures(Resource):
    @operation("A finished run's reporting bases, and gross, ceded and net in the reporting currency", Headlines)
    def get(self, request: Request, pk: int) -> Response:
        run = _finished(run_for(self.user, pk))
        if run.contract_id:
            raise conflict(None, "This run is of a contract. Its figures are in its result.")
        return Response(headlines(run.inputs, run.result).model_dump(mode="json"))


def _finished(run: Run) -> Run:
    if run.state != Run.State.FINISHED:
        raise conflict(None, f"This run has no result: its state is “{run.state}”.")
    return run
