"""A valuation's basis, its correlations, and whether it is ready."""

import datetime
from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import Field, StringConstraints
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import Id, assumption_in, cleaned, given, partial, read, require_within
from portfolios.api.errors import blaming, refusal
from portfolios.api.schema import document_field, operation
from portfolios.api.views import Filters, Resource, listing, url_field
from portfolios.assumptions.forms.fields import CurrencyField
from portfolios.assumptions.models import Assumption
from portfolios.audit import trail
from portfolios.books.access import portfolio_for
from portfolios.runs.access import valuation_for
from portfolios.runs.bases import BasisChoice
from portfolios.runs.correlations import as_pairs, beside_archived
from portfolios.runs.forms.basis import BasisForm
from portfolios.runs.forms.parameters import parameter_field
from portfolios.runs.forms.simulation import SimulationForm
from portfolios.runs.models import Valuation
from portfolios.runs.named_data import lines_of
from portfolios.runs.newer_data import Offer, every_change, newer_data, take_newer_data
from portfolios.runs.next_quarter import next_valuation, require_later
from portfolios.runs.problems import problems
from portfolios.runs.reminders import needs_a_look
from portfolios.runs.requirements import Problem
from portfolios.runs.valuations import draft, require_sound_bases, save_valuation
from valuation.documents import Amount, Document
from valuation.inputs import HIGHEST_EXCHANGE_RATE, LOWEST_EXCHANGE_RATE
from valuation.margins.correlation import require_valid

Currency = Annotated[str, StringConstraints(pattern="^[A-Z]{3}$")]
Rate = Annotated[float, Field(ge=LOWEST_EXCHANGE_RATE, le=HIGHEST_EXCHANGE_RATE)]


class _Basis(Document):
    date: datetime.date
    curve: Id | None = Field(description="Null for the flat rate.")
    flat_rate: float
    company: Id
    timing: Valuation.Timing
    capital_growth: float
    simulations: int
    seed: int
    exchange_rates: dict[Currency, Rate] = Field(description="The worth of one unit in the reporting currency.")
    curves: dict[Currency, Id] = Field(
        description="Of other currencies. Without `curve`, the flat rate serves the rest."
    )
    bases: list[BasisChoice] = Field(description="The reporting bases.")


_REVIEWED = {"curve": "interest", "flat_rate": "interest", "exchange_rates": "exchange_rates"}

BasisChange = partial("BasisChange", _Basis)


class Correlations(Document):
    """`lines` are ids, in the order of the matrix: every line that is valued, and any others."""

    lines: list[Id]
    matrix: list[list[Amount]]


class Remark(Document):
    line: int | None
    text: str


def remarks(found: Iterable[Problem | Offer]) -> list[Remark]:
    return [Remark(line=each.line.pk if each.line else None, text=each.text) for each in found]


class Readiness(Document):
    problems: list[Remark] = Field(description="What stops a calculation.")
    needs_a_look: list[Remark] = Field(description="What belongs to another date. It stops nothing.")
    newer_data: list[Remark] = Field(description="What taking the newer data would take.")
    other_changes: list[Remark] = Field(description="What may belong to a later date, and is taken only by line.")


class Taking(Document):
    lines: list[Id | None] | None = Field(
        default=None, description="Take every change of these lines alone. A null is the currency and unit."
    )


class ValuationRecord(serializers.ModelSerializer):
    url = url_field("valuation")
    correlations = serializers.DictField(child=serializers.FloatField(), help_text="By two lines' ids, as `3-7`.")
    exchange_rates = serializers.DictField(child=serializers.FloatField())
    curves = serializers.DictField(child=serializers.IntegerField())
    bases = serializers.ListField(child=document_field(BasisChoice))

    class Meta:
        model = Valuation
        fields = ["id", "url", "portfolio", *_Basis.model_fields, "correlations", "worked_on_at"]
        fields += ["currency", "unit", "booked_scenario"]


class ValuationFilters(Filters):
    date = serializers.DateField()


def checked_basis(changes: dict[str, Any], valuation: Valuation | None = None) -> dict[str, Any]:
    """With its assumptions found."""
    chosen = _chosen_by(valuation) if valuation else set()
    versions = {
        kind.value: changes[kind] and assumption_in(kind, kind, changes[kind], chosen)
        for kind in (Assumption.Kind.CURVE, Assumption.Kind.COMPANY)
        if kind in changes
    }
    if "flat_rate" in changes and "curve" not in changes and valuation and valuation.curve:
        raise refusal("flat_rate", "The valuation has a curve, so this would not be used. Set `curve` to null too.")
    require_within(BasisForm, changes)
    return changes | versions


def _chosen_by(valuation: Valuation) -> set[int | None]:
    of_bases = (pk for basis in valuation.bases for pk in basis.get("curves", {}).values())
    return {valuation.curve_id, valuation.company_id, *valuation.curves.values(), *of_bases}


def _require_curves(valuation: Valuation, field: str, curves: dict[str, int]) -> None:
    for currency, pk in curves.items():
        with blaming(field):
            if CurrencyField().clean(currency) != currency:
                raise refusal(field, f"Write the currency “{currency}” as three capitals.")
        assumption_in(f"{field}.{currency}", Assumption.Kind.CURVE, pk, _chosen_by(valuation))


def _require_markets(valuation: Valuation, changes: dict[str, Any]) -> None:
    for field in ("exchange_rates", "curves"):
        if valuation.currency in changes.get(field, ()):
            raise refusal(f"{field}.{valuation.currency}", "This is the reporting currency. Leave it out.")
    _require_curves(valuation, "curves", changes.get("curves", {}))
    for place, basis in enumerate(changes.get("bases", ())):
        _require_curves(valuation, f"bases.{place}.curves", basis.curves)
        with blaming(f"bases.{place}"):
            method = basis.margin_method(valuation.every_method())
            for name in basis.parameters:
                parameter_field(method.parameters()[name]).validate(getattr(method, name))


class _Setting(Resource):
    def saved(self, valuation: Valuation, changes: dict[str, Any], status: int) -> Response:
        lines_of(valuation)  # A change of the portfolio's currency reaches it before the rates that are given.
        _require_markets(valuation, changes)
        for name, value in checked_basis(changes, valuation).items():
            setattr(valuation, name, [each.model_dump(mode="json") for each in value] if name == "bases" else value)
        cleaned(SimulationForm({"simulations": valuation.simulations, "seed": valuation.seed}))
        with blaming("bases"):
            require_sound_bases(valuation)
        reviewed = [_REVIEWED[name] for name in changes if name in _REVIEWED]
        with blaming("date"):
            return self.one(save_valuation(self.user, valuation, reviewed=reviewed), ValuationRecord, status)


class NextQuarter(_Setting):
    @operation(
        "Make the first valuation or the next, at the date of the new data and with any signed choices",
        ValuationRecord,
        body=BasisChange,
        status=201,
    )
    @trail.writing()
    def post(self, request: Request, pk: int) -> Response:
        portfolio, changes = portfolio_for(self.user, pk, edit=True), given(read(request, BasisChange))
        require_within(BasisForm, changes)
        valuation = next_valuation(portfolio, changes.get("date"))
        with blaming("date"):
            require_later(valuation, valuation.date)
        return self.saved(valuation, {"curve": None} | changes if "flat_rate" in changes else changes, 201)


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


class Ready(Resource):
    @operation("What stops a calculation, what needs a look, and what newer data there are", Readiness)
    def get(self, request: Request, pk: int) -> Response:
        valuation = valuation_for(self.user, pk)
        offers = newer_data(valuation)
        readiness = Readiness(
            problems=remarks(problems(valuation)),
            needs_a_look=remarks(needs_a_look(valuation)),
            newer_data=remarks(offers),
            other_changes=remarks(offer for offer in every_change(valuation) if offer not in offers),
        )
        return Response(readiness.model_dump(mode="json"))


class NewerData(Resource):
    @operation("Take the newer data", ValuationRecord, body=Taking)
    @trail.writing()
    def post(self, request: Request, pk: int) -> Response:
        valuation, named = valuation_for(self.user, pk, edit=True), read(request, Taking).lines
        lines = {None: None, **valuation.portfolio.lines.in_bulk()}
        if unknown := [each for each in named or () if each not in lines]:
            raise refusal("lines", f"This portfolio has no line with the id {unknown[0]}.")
        take_newer_data(self.user, valuation, None if named is None else [lines[each] for each in named])
        return self.one(valuation, ValuationRecord)


class Correlation(Resource):
    @operation("Set the correlations between the lines", ValuationRecord, body=Correlations)
    @trail.writing()
    def put(self, request: Request, pk: int) -> Response:
        valuation, body = valuation_for(self.user, pk, edit=True), read(request, Correlations)
        by_id, valued = valuation.portfolio.lines.in_bulk(), {line.pk for line in lines_of(valuation)}
        if not body.lines or len(set(body.lines)) < len(body.lines) or not valued <= set(body.lines) <= by_id.keys():
            raise refusal("lines", f"Name each of the valuation's lines once: {sorted(valued)}.")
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
