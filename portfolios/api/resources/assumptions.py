"""Patterns, curves and reference companies. An id is that of one version, which is what a valuation chooses."""

from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from pydantic import create_model
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import Note, Versioned, given, partial, read, require_within
from portfolios.api.errors import blaming, refusal
from portfolios.api.schema import document_field, operation
from portfolios.api.views import Filters, Resource, listing, username_field
from portfolios.assumptions import services
from portfolios.assumptions.exhibits import figures_exhibit
from portfolios.assumptions.forms.curves import CurveForm
from portfolios.assumptions.forms.fields import NameField
from portfolios.assumptions.forms.figures import CompanyForm, PatternForm
from portfolios.assumptions.models import Assumption, AssumptionVersion
from portfolios.assumptions.selectors import versions_of
from portfolios.audit import trail
from valuation.discounting.curves import Curve
from valuation.discounting.patterns import Pattern
from valuation.documents import Document
from valuation.errors import finite_figures
from valuation.margins.company import ReferenceCompany
from valuation.reading.curves.rates import LONGEST_TERM

_LIMITED = {"first_age", "premium", "currency", "source", "as_at", "rating", "tax_rate"}


class AssumptionRecord(serializers.ModelSerializer):
    name = serializers.CharField(source="assumption.name")
    built_in = serializers.BooleanField(source="assumption.built_in")
    retired = serializers.BooleanField(source="assumption.retired")
    superseded = serializers.BooleanField(default=False)
    author = username_field("author")
    document = document_field(Pattern, Curve, ReferenceCompany)

    class Meta:
        model = AssumptionVersion
        fields = [
            "id",
            "name",
            "number",
            "superseded",
            "built_in",
            "retired",
            "note",
            "author",
            "created_at",
            "document",
        ]


class AssumptionFilters(Filters):
    name = serializers.CharField(source="assumption__name__iexact")
    superseded = serializers.BooleanField()
    retired = serializers.BooleanField(source="assumption__retired")


class _Settings(Document):
    name: str
    retired: bool


AssumptionChange = partial("AssumptionChange", _Settings)


def _checked(figures: Any, form: type[forms.Form]) -> Any:
    """Everyone's list of assumptions shows it, so it must be fit to be shown."""
    require_within(form, {name: value for name, value in figures if name in _LIMITED}, "document.")
    if isinstance(figures, Curve) and figures.terms[-1] > LONGEST_TERM:
        raise refusal("document.terms", f"A term can be at most {LONGEST_TERM} years.")
    with blaming("document"), finite_figures():
        for business_class in getattr(figures, "capital_ratios", ()):
            NameField().clean(business_class)
        figures_exhibit(figures)
    return figures


def _without_stale_source(curve: Curve, stored: Curve) -> Curve:
    """Other rates at the same date are no longer the source's. At another date they may be its next issue."""
    is_same_issue = curve.as_at and (curve.as_at, curve.source) == (stored.as_at, stored.source)
    is_changed = (curve.terms, curve.rates) != (stored.terms, stored.rates)
    return curve.changed(source="") if is_same_issue and is_changed else curve


def _routes(plural: str, kind: Assumption.Kind, document: type[Document], form: type[forms.Form]) -> list[URLPattern]:
    what = kind.label.lower()
    new: Any = create_model(f"New{document.__name__}", __base__=Document, name=str, note=(Note, ""), document=document)
    revised: Any = create_model(f"Revised{document.__name__}", __base__=Versioned, document=document)

    class All(Resource):
        filters = AssumptionFilters

        @listing(f"Every version of each {what}", AssumptionRecord, filters)
        def get(self, request: Request) -> Response:
            return self.page_of(versions_of(kind), AssumptionRecord)

        @operation(f"Make a {what}", AssumptionRecord, body=new, status=201)
        def post(self, request: Request) -> Response:
            services.require_may_create(self.user)
            body: Any = read(request, new)
            with blaming("name"):
                name, figures = NameField().clean(body.name), _checked(body.document, form)
                version = services.create_assumption(self.user, kind, name, figures, body.note)
            return self.one(version, AssumptionRecord, 201)

    class One(Resource):
        @operation(f"A version of a {what}", AssumptionRecord)
        def get(self, request: Request, pk: int) -> Response:
            return self.one(get_object_or_404(versions_of(kind), pk=pk), AssumptionRecord)

        @operation(f"Rename, retire or restore a {what}, with every version", AssumptionRecord, body=AssumptionChange)
        @trail.writing()
        def patch(self, request: Request, pk: int) -> Response:
            services.require_may_create(self.user)
            version = get_object_or_404(versions_of(kind), pk=pk)
            changes = given(read(request, AssumptionChange))
            if "name" in changes:
                with blaming("name"):
                    services.rename_assumption(self.user, version.assumption, NameField().clean(changes["name"]))
            if "retired" in changes:
                services.set_assumption_retired(self.user, version.assumption, changes["retired"])
            return self.one(version, AssumptionRecord)

    class Revisions(Resource):
        @operation(f"Add a version to a {what}, unless it is unchanged", AssumptionRecord, body=revised, status=201)
        def post(self, request: Request, pk: int) -> Response:
            services.require_may_create(self.user)
            services.require_revisable(assumption := get_object_or_404(versions_of(kind), pk=pk).assumption)
            body: Any = read(request, revised)
            figures = _checked(body.document, form)
            if isinstance(figures, Curve):
                figures = _without_stale_source(figures, assumption.versions.latest("number").curve())
            version = services.revise_assumption(self.user, assumption, figures, based_on=body.based_on, note=body.note)
            return self.one(version, AssumptionRecord, 201)

    return [
        path(f"{plural}/", All.as_view()),
        path(f"{plural}/<int:pk>/", One.as_view()),
        path(f"{plural}/<int:pk>/revisions/", Revisions.as_view()),
    ]


urlpatterns = [
    *_routes("patterns", Assumption.Kind.PATTERN, Pattern, PatternForm),
    *_routes("curves", Assumption.Kind.CURVE, Curve, CurveForm),
    *_routes("companies", Assumption.Kind.COMPANY, ReferenceCompany, CompanyForm),
]
