"""Where an amount of a triangle came from."""

from pydantic import Field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.errors import refusal
from portfolios.api.schema import operation
from portfolios.api.views import Resource
from portfolios.books.access import triangle_version_for
from portfolios.tracing.forms import BASES, MOST_PAGES, PlaceForm
from portfolios.tracing.lineage import Held
from portfolios.tracing.sources import State, source_of
from valuation.documents import Document
from valuation.reading.tracing.trace import Trace


class PlaceQuery(serializers.Serializer):
    origin = serializers.CharField()
    age = serializers.IntegerField(help_text="In months.")
    basis = serializers.ChoiceField(list(BASES), default="cumulative")
    page = serializers.IntegerField(min_value=1, max_value=MOST_PAGES, default=1)


class SourceRecord(Document):
    state: State = Field(description="While it is `reading`, a worker has the file: ask again.")
    text: str
    amount: float | None
    version: int = Field(description="The id of the version in which the amount was imported or entered.")
    file: str | None
    trace: Trace | None


class AmountSource(Resource):
    filters = PlaceQuery

    @operation("The cells of the original file that make up an amount", SourceRecord, parameters=[filters])
    def get(self, request: Request, pk: int) -> Response:
        version = triangle_version_for(self.user, pk)
        form = PlaceForm(request.query_params, triangle := version.triangle())
        for name, errors in form.errors.items():
            raise refusal(name, str(errors[0]))
        source = source_of(Held(version, triangle, form.place()), form.cleaned_data["page"] or 1)
        first, answer = source.first.version, source.answer
        record = SourceRecord(
            state=source.state,
            text=source.in_words,
            amount=source.asked.amount,
            version=first.pk,
            file=first.upload.name if answer and first.upload else None,
            trace=answer.trace if answer else None,
        )
        return Response(record.model_dump(mode="json"))
