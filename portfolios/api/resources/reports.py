from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

from portfolios.api.schema import FILE, operation
from portfolios.api.views import Resource
from portfolios.reports import views
from portfolios.reports.models import Kind
from portfolios.reports.subject import subject_of
from portfolios.review.access import submission_for

_KIND = [OpenApiParameter("kind", location="path", enum=Kind.values)]


class Edition(serializers.Serializer):
    edition = serializers.IntegerField(
        required=False, min_value=0, help_text="A stored edition in place of the newest: 0 is the first."
    )


class Report(Resource):
    filters = Edition

    @operation(
        "A submission's PDF or workbook, or once it is signed its audit pack", FILE, parameters=[*_KIND, Edition]
    )
    def get(self, request: Any, pk: int, kind: str) -> HttpResponse:
        submission = submission_for(self.user, pk)
        if "edition" in request.GET:
            return views.stored_edition(request, submission, kind, request.GET["edition"])
        return views.attachment(request, subject_of(submission.run, submission), kind)


class Draft(Resource):
    @operation("A finished run's draft PDF or workbook", FILE, parameters=_KIND)
    def get(self, request: Any, pk: int, kind: str) -> HttpResponse:
        return views.attachment(request, views.drafted(self.user, pk), kind)
