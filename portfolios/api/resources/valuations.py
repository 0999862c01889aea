"""A valuation's basis and its correlations."""

import datetime
from typing import Any

from pydantic import Field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import Id, assumption_in, cleaned, given, partial, read, require_within
from portfolios.api.errors import blaming, refusal
from portfolios.api.schema import operation
from portfolios.api.views import Filters, Resource, listing, url_field
from portfolios.assumptions.models import Assumption
from portfolios.audit import trail
from portfolios.books.access import portfolio_for
from portfolios.runs.access import valuation_for
from portfolios.runs.correlations import as_pairs, beside_archived
from portfolios.runs.forms.basis import BasisForm
from portfolios.runs.forms.simulation import SimulationForm
from portfolios.runs.models import Valuation
from portfolios.runs.valuations import draft, lines_of, save_valuation
from valuation.documents import Amount, Document
from valuation.margins.correlation import require_valid


class _Basis(Document):
    date: datetime.date
    curve: Id | None = Field(description="Null for the flat rate.")
    flat_rate: float
    company: Id
    timing: Valuation.Timing
    capital_growth: float
    simulations: int
    seed: int


BasisChange = partial("BasisChange", _Basis)


class Correlations(Document):
    """`lines` are the ids of all the lines that are not archived, in the order of the matrix."""

    lines: list[Id]
    matrix: list[list[Amount]]


class ValuationRecord(serializers.ModelSerializer):
    url = url_field("valuation")
    correlations = serializers.DictField(child=serializers.FloatField(), help_text="By two lines' ids, as `3-7`.")

    class Meta:
        model = Valuation
        fields = ["id", "url", "portfolio", *_Basis.model_fields, "correlations", "worked_on_at"]


class ValuationFilters(Filters):
    date = serializers.DateField()


def checked_basis(changes: dict[str, Any], curve: Any = None) -> dict[str, Any]:
    """With its assumptions found. `curve` is the one that the valuation has now."""
    versions = {
        kind.value: changes[kind] and assumption_in(kind, kind, changes[kind])
        for kind in (Assumption.Kind.CURVE, Assumption.Kind.COMPANY)
        if kind in changes
    }
    if "flat_rate" in changes and "curve" not in changes and curve:
        raise refusal("flat_rate", "The valuation has a curve, so this would not be used. Set `curve` to null too.")
    require_within(BasisForm, changes)
    return changes | versions


class _Setting(Resource):
    def saved(self, valuation: Valuation, changes: dict[str, Any], status: int) -> Response:
        for name, value in checked_basis(changes, valuation.curve).items():
            setattr(valuation, name, value)
        cleaned(SimulationForm({"simulations": valuation.simulations, "seed": valuation.seed}))
        with blaming("date"):
            return self.one(save_valuation(self.user, valuation), ValuationRecord, status)


class Valuations(_Setting):
    filters = ValuationFilters

    @listing("A portfolio's valuations", ValuationRecord, filters)
    def get(self, request: Request, pk: int) -> Response:
        return self.page_of(portfolio_for(self.user, pk).valuations.all(), ValuationRecord)

    @operation("Make a valuation, like the one last worked on", ValuationRecord, body=BasisChange, status=201)
    @trail.writing()
    def post(self, request: Request, pk: int) -> Response:
        portfolio, changes = portfolio_for(self.user, pk, edit=True), given(read(request, BasisChange))
        return self.saved(draft(portfolio, changes.get("date")), changes, 201)


class OneValuation(_Setting):
    @operation("A valuation", ValuationRecord)
    def get(self, request: Request, pk: int) -> Response:
        return self.one(valuation_for(self.user, pk), ValuationRecord)

    @operation("Change a valuation's basis", ValuationRecord, body=BasisChange)
    @trail.writing()
    def patch(self, request: Request, pk: int) -> Response:
        return self.saved(valuation_for(self.user, pk, edit=True), given(read(request, BasisChange)), 200)


class Correlation(Resource):
    @operation("Set the correlations between the lines", ValuationRecord, body=Correlations)
    @trail.writing()
    def put(self, request: Request, pk: int) -> Response:
        valuation, body = valuation_for(self.user, pk, edit=True), read(request, Correlations)
        by_id = {line.pk: line for line in lines_of(valuation)}
        if not by_id or sorted(body.lines) != sorted(by_id):
            raise refusal("lines", f"Name each of the valuation's lines once: {sorted(by_id)}.")
        lines = [by_id[each] for each in body.lines]
        with blaming("matrix"):
            require_valid(body.matrix, [line.name for line in lines])
        valuation.correlations = beside_archived(as_pairs(body.matrix, lines), valuation.correlations)
        return self.one(save_valuation(self.user, valuation), ValuationRecord)

    @operation("Simply add the lines' margins", status=204)
    @trail.writing()
    def delete(self, request: Request, pk: int) -> Response:
        valuation = valuation_for(self.user, pk, edit=True)
        valuation.correlations = {}
        save_valuation(self.user, valuation)
        return Response(status=204)
