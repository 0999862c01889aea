from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.text import slugify
from django.views.decorators.http import require_GET

from portfolios.accounts.models import User
from portfolios.accounts.requests import Request
from portfolios.pages.downloads import WORKBOOK, file_download
from portfolios.reports import services
from portfolios.reports.models import Kind
from portfolios.reports.subject import AnySubject, subject_of
from portfolios.review.access import submission_for
from portfolios.runs.access import run_for
from portfolios.runs.models import Run
from valuation.errors import InputError

_TYPES = {Kind.PDF: "application/pdf", Kind.WORKBOOK: WORKBOOK, Kind.PACK: "application/zip"}


@require_GET
def download(request: Request, pk: int, kind: str) -> HttpResponse:
    submission = submission_for(request.user, pk)
    try:
        return attachment(request, subject_of(submission.run, submission), kind)
    except InputError as error:
        messages.error(request, str(error))
        return redirect(submission)


@require_GET
def draft(request: Request, pk: int, kind: str) -> HttpResponse:
    return attachment(request, drafted(request.user, pk), kind)


def drafted(user: User, run_pk: int) -> AnySubject:
    run = run_for(user, run_pk)
    if run.state != Run.State.FINISHED:
        raise Http404("Only a finished run has reports.")
    return subject_of(run)


def attachment(request: Request, subject: AnySubject, kind: str) -> HttpResponse:
    if kind not in Kind.values or (kind == Kind.PACK and not subject.signed):
        raise Http404("There is no such report. Only a signed submission has an audit pack.")
    content = services.download(request.user, subject, Kind(kind))
    standing = "draft" if not subject.signed else "superseded" * getattr(subject.submission, "superseded", False)
    words = f"{subject.name[:50]} {subject.run.date} {subject.submission or subject.run} {standing}"
    response = file_download(f"{slugify(words, allow_unicode=True)}.{kind}", content, _TYPES[Kind(kind)])
    response["Cache-Control"] = "private, no-store"
    return response
