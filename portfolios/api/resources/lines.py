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
from portfolios.books.models import Line
from valuation.documents import Document


class NewLine(Document):
    """`business_class` is one for which a reference company has a capital ratio."""

    name: str
    business_class: str
    source: Line.Source = Line.Source.TRIANGLE


class _Settings(NewLine):
    archived: bool
    incurred_left_out: bool


LineChange = partial("LineChange", _Settings)


class LineRecord(serializers.ModelSerializer):
    url = url_field("line")

    class Meta:
        model = Line
        fields = ["id", "url", "portfolio", "name", "business_class", "source", "archived", "incurred_left_out"]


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
        with blaming("name"):
            services.change_line(self.user, line, **cleaned(LineForm(settings, line)))
        services.set_line_archived(self.user, line, settings["archived"])
        return self.one(line, LineRecord)
