from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter

from portfolios.api.schema import FILE, operation
from portfolios.api.views import Resource
from portfolios.reports import views
from portfolios.reports.models import Kind
from portfolios.reports.subject import subject_of
from portfolios.review.access import submission_for

_KIND = [OpenApiParameter("kind", location="path", enum=Kind.values)]


class Report(Resource):
    @operation("A submission's PDF or workbook, or once it is signed its audit pack", FILE, parameters=_KIND)
    def get(self, request: Any, pk: int, kind: str) -> HttpResponse:
        submission = submission_for(self.user, pk)
        return views.attachment(request, subject_of(submission.run, submission), kind)


class Draft(Resource):
    @operation("A finished run's draft PDF or workbook", FILE, parameters=_KIND)
    def get(self, request: Any, pk: int, kind: str) -> HttpResponse:
        return views.attachment(request, views.drafted(self.user, pk), kind)
