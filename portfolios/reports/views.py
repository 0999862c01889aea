import re

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.text import slugify
from django.views.decorators.http import require_GET

from portfolios.accounts.models import User
from portfolios.accounts.requests import Request
from portfolios.pages.downloads import WORKBOOK, file_download
from portfolios.reports import services
from portfolios.reports.models import Kind, Report
from portfolios.reports.subject import AnySubject, subject_of
from portfolios.review.access import submission_for
from portfolios.review.models import Submission
from portfolios.runs.access import run_for
from portfolios.runs.models import Run
from valuation.errors import InputError

_TYPES = {Kind.PDF: "application/pdf", Kind.WORKBOOK: WORKBOOK, Kind.PACK: "application/zip"}


@require_GET
def download(request: Request, pk: int, kind: str) -> HttpResponse:
    submission = submission_for(request.user, pk)
    try:
        if "edition" in request.GET:
            return stored_edition(request, submission, kind, request.GET["edition"])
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
    if not subject.signed:
        return _file(subject, kind, content, "draft")
    return _file(subject, kind, content, "superseded" if subject.successor else "")


def stored_edition(request: Request, submission: Submission, kind: str, edition: str) -> HttpResponse:
    """Only one that was downloaded while it was the newest has been stored."""
    if not re.fullmatch(r"[0-9]{1,9}", edition):
        raise Http404("An edition is a whole number.")
    report = get_object_or_404(Report, submission=submission, edition=edition, kind=kind)
    subject = subject_of(submission.run, submission)
    content = services.download_stored(request.user, subject, report)
    return _file(subject, kind, content, f"{'superseded' if subject.successor else ''} edition {edition}")


def _file(subject: AnySubject, kind: str, content: bytes, standing: str) -> HttpResponse:
    words = f"{subject.name[:50]} {subject.run.date} {subject.submission or subject.run} {standing}"
    response = file_download(f"{slugify(words, allow_unicode=True)}.{kind}", content, _TYPES[Kind(kind)])
    response["Cache-Control"] = "private, no-store"
    return response
