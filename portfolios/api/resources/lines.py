from django.forms import model_to_dict
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import cleaned, given, partial, read
from portfolios.api.errors import blaming
from portfolios.api.schema import operation
from portfolios.api.views import Filters, Resource, listing, url_field
from portfolios.audit import trail
from portfolios.books import services
from portfolios.books.access import line_for, portfolio_for
from portfolios.books.forms.portfolios import LineForm
from portfolios.books.models import DataVersion, Line
from valuation.documents import Document


class NewLine(Document):
    """`business_class` has a capital ratio in some reference company. A blank `currency` is the portfolio's."""

    name: str
    business_class: str
    source: Line.Source = Line.Source.TRIANGLE
    currency: str = ""


class _Settings(NewLine):
    """`left_out` lists the kinds of triangle that are not used. `incurred_left_out` adds or removes one of them."""

    archived: bool
    left_out: list[DataVersion.Kind]
    incurred_left_out: bool


LineChange = partial("LineChange", _Settings)


class LineRecord(serializers.ModelSerializer):
    url = url_field("line")
    left_out = serializers.ListField(child=serializers.ChoiceField(DataVersion.Kind.values))

    class Meta:
        model = Line
        fields = ["id", "url", "portfolio", "name", "business_class", "source", "currency", "archived"]
        fields += ["left_out", "incurred_left_out", "origins"]


class LineFilters(Filters):
    name = serializers.CharField(source="name__iexact")
    archived = serializers.BooleanField()


class Lines(Resource):
    filters = LineFilters

    @listing("A portfolio's lines", LineRecord, filters)
    def get(self, request: Request, pk: int) -> Response:
        return self.page_of(portfolio_for(self.user, pk).lines.all(), LineRecord)

    @operation("Add a line", LineRecord, body=NewLine, status=201)
    def post(self, request: Request, pk: int) -> Response:
        portfolio = portfolio_for(self.user, pk, edit=True)
        settings = cleaned(LineForm(read(request, NewLine).model_dump()))
        with blaming("name"):
            return self.one(services.create_line(self.user, portfolio, **settings), LineRecord, 201)


class OneLine(Resource):
    @operation("A line", LineRecord)
    def get(self, request: Request, pk: int) -> Response:
        return self.one(line_for(self.user, pk), LineRecord)

    @operation("Change, archive or restore a line", LineRecord, body=LineChange)
    @trail.writing()
    def patch(self, request: Request, pk: int) -> Response:
        line = line_for(self.user, pk, edit=True)
        settings = model_to_dict(line) | given(read(request, LineChange))
        if "incurred_left_out" in settings and line.latest(incurred := DataVersion.Kind.INCURRED):
            others = [kind for kind in settings["left_out"] if kind != incurred]
            settings["left_out"] = [*others, incurred] if settings["incurred_left_out"] else others
        with blaming("name"):
            services.change_line(self.user, line, **cleaned(LineForm(settings, line)))
            services.set_line_archived(self.user, line, settings["archived"])
        return self.one(line, LineRecord)
