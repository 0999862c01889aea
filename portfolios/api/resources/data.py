"""The versions of a line's data: triangles, cash flows, and amounts with a pattern."""

from typing import Annotated, Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from pydantic import Field, Json, WithJsonSchema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import Id, Versioned, assumption_in, naming_faults, read, require_storable
from portfolios.api.errors import blaming, refusal
from portfolios.api.schema import FILE, document_field, operation
from portfolios.api.views import Filters, Resource, listing, url_field, username_field
from portfolios.assumptions.models import Assumption
from portfolios.books.access import line_for
from portfolios.books.models import DataVersion, Line
from portfolios.books.versions import Data, save_data
from portfolios.imports.findings import with_answers
from portfolios.imports.rereading import option_notes
from portfolios.uploads.services import attachment, store
from valuation.periods import MOST_PERIODS
from valuation.reading.options import WHERE, ReadingOptions
from valuation.reading.triangles import read_triangle
from valuation.reserving.sources import PatternedReserve, TypedPayments, Unpaid
from valuation.reserving.triangle import Triangle

_LONGEST_LABEL = 120


class _OfTriangle(Versioned):
    net: bool = Field(default=False, description="Whether it is net of reinsurance.")


class NewTriangle(_OfTriangle):
    triangle: Triangle


class TriangleFile(_OfTriangle, ReadingOptions):
    """A file with reading options. A field called `where:COLUMN` keeps the rows with its value in that column."""

    file: Annotated[Any, WithJsonSchema(FILE)]
    where: Json[dict[str, str]] = {}


class NewCashFlows(Versioned):
    cash_flows: TypedPayments


class NewReserve(Versioned):
    pattern: Id
    unpaid: tuple[Unpaid, ...]


class DataRecord(serializers.ModelSerializer):
    url = url_field("version")
    author = username_field("author")
    file = serializers.CharField(source="upload.name", allow_null=True)
    notes = serializers.ListField(child=serializers.CharField())
    warnings = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = DataVersion
        fields = "id url line kind number note author created_at pattern file notes warnings".split()  # noqa: SIM905
        fields += ["as_at", "restatement"]


class WholeDataRecord(DataRecord):
    document = document_field(Triangle, TypedPayments, PatternedReserve)

    class Meta(DataRecord.Meta):
        fields = [*DataRecord.Meta.fields, "document"]


class DataFilters(Filters):
    kind = serializers.ChoiceField(DataVersion.Kind.values)


class Versions(Resource):
    filters = DataFilters

    @listing("The versions of a line's data, newest first", DataRecord, filters)
    def get(self, request: Request, pk: int) -> Response:
        versions = line_for(self.user, pk).versions.select_related("author", "upload")
        return self.page_of(versions.defer("document", "upload__content").order_by("-pk"), DataRecord)


class _OfVersion(Resource):
    def found(self, pk: int) -> DataVersion:
        version = get_object_or_404(DataVersion, pk=pk)
        line_for(self.user, version.line_id)
        return version


class OneVersion(_OfVersion):
    @operation("A version of a line's data", WholeDataRecord)
    def get(self, request: Request, pk: int) -> Response:
        return self.one(self.found(pk), WholeDataRecord)


class OriginalFile(_OfVersion):
    @operation("The file that a version was read from", FILE)
    def get(self, request: Request, pk: int) -> HttpResponse:
        if (upload := self.found(pk).upload) is None:
            raise NotFound("This version did not come from a file.")
        return attachment(upload)


class _Saving(Resource):
    def line(self, pk: int, source: Line.Source) -> Line:
        line = line_for(self.user, pk, edit=True)
        if line.source != source:
            raise refusal(None, f"This line's source is “{line.source}”, so it would not use this. Change that first.")
        return line

    def saved(self, line: Line, data: Data, body: Versioned, **more: Any) -> Response:
        more = {"note": body.note} | more
        return self.one(save_data(self.user, line, data, based_on=body.based_on, **more), WholeDataRecord, 201)


class Triangles(_Saving):
    @operation("Save a triangle, as JSON or a file", WholeDataRecord, body=NewTriangle, form=TriangleFile, status=201)
    def post(self, request: Request, pk: int) -> Response:
        line = self.line(pk, Line.Source.TRIANGLE)
        if request.content_type.startswith("multipart/"):
            return self._from_file(request, line)
        body = read(request, NewTriangle)
        _require_as_read(body.triangle)
        return self.saved(line, body.triangle, body, net=body.net)

    def _from_file(self, request: Request, line: Line) -> Response:
        require_storable(fields := request.POST.dict())
        columns = {name: fields.pop(name) for name in list(fields) if name.startswith(WHERE)}
        if "file" not in request.FILES:
            raise refusal("file", "Attach the file under this name.")
        with naming_faults():
            body = TriangleFile.model_validate(fields | request.FILES.dict())
        with blaming("file"):
            options = ReadingOptions.checked(**{name: getattr(body, name) for name in ReadingOptions.model_fields})
            options, upload = with_answers(options, columns), store(self.user, body.file)
            reading = read_triangle(bytes(upload.content), options)
        notes = [*reading.notes, *option_notes(options)]
        origin = {"upload": upload, "note": body.note or f"Imported from {upload}"[:200]}
        return self.saved(line, reading.triangle, body, net=body.net, notes=notes, warnings=reading.warnings, **origin)


def _require_as_read(triangle: Triangle) -> None:
    """What holds of every triangle from the reader or the grid, and what the rest relies on."""
    labels = triangle.origins
    if len(set(labels)) < len(labels) or not all(label.strip() and len(label) <= _LONGEST_LABEL for label in labels):
        raise refusal("triangle.origins", f"Each origin needs its own label, of at most {_LONGEST_LABEL} characters.")
    if triangle.ages[-1] > 12 * MOST_PERIODS:
        raise refusal("triangle.ages", f"Ages are months, up to {12 * MOST_PERIODS:,}.")
    if triangle.dated and not 1900 <= triangle.starts[0].year <= triangle.as_at.year <= 2999:
        raise refusal("triangle.as_at", "The origins' years and this one must be from 1900 to 2999.")


class CashFlows(_Saving):
    @operation("Save a line's expected payments", WholeDataRecord, body=NewCashFlows, status=201)
    def post(self, request: Request, pk: int) -> Response:
        line, body = self.line(pk, Line.Source.CASH_FLOWS), read(request, NewCashFlows)
        return self.saved(line, body.cash_flows, body)


class Reserves(_Saving):
    @operation("Save unpaid amounts with a payment pattern", WholeDataRecord, body=NewReserve, status=201)
    def post(self, request: Request, pk: int) -> Response:
        line, body = self.line(pk, Line.Source.PATTERN), read(request, NewReserve)
        chosen = [data.pattern_id] if (data := line.current_data()) else []
        version = assumption_in("pattern", Assumption.Kind.PATTERN, body.pattern, chosen)
        with blaming("unpaid"):
            reserve = PatternedReserve.checked(unpaid=body.unpaid, pattern=version.pattern())
        return self.saved(line, reserve, body, pattern=version)
