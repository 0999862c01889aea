from operator import attrgetter
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.books.models import Role
from portfolios.pages.downloads import file_download
from portfolios.pages.forms import errors_beside
from portfolios.review import deciding
from portfolios.review.access import submission_for
from portfolios.review.forms.deciding import CommentForm, DecisionForm
from portfolios.review.kinds import kind_of
from portfolios.review.models import Notice, Submission, Verdict
from portfolios.review.superseding import later_signings
from valuation.exhibits.bookings import worst_first


def show(request: Request, pk: int) -> HttpResponse:
    return _page(request, submission_for(request.user, pk))


@require_POST
def decide(request: Request, pk: int) -> HttpResponse:
    submission, form = submission_for(request.user, pk), DecisionForm(request.POST)
    if form.is_valid():
        with errors_beside(form, "reason"):
            verdict = Verdict(form.cleaned_data["verdict"])
            deciding.decide(request.user, submission, verdict, form.cleaned_data["reason"])
            messages.success(request, f"You have {verdict} it.")
            return redirect(submission)
    return _page(request, submission_for(request.user, pk), decision_form=form)


@require_POST
def comment(request: Request, pk: int) -> HttpResponse:
    submission, form = submission_for(request.user, pk), CommentForm(request.POST)
    if not form.is_valid():
        return _page(request, submission, comment_form=form)
    deciding.comment(request.user, submission, form.cleaned_data["text"])
    return redirect(submission.get_absolute_url() + "#thread")


def document(request: Request, pk: int) -> HttpResponse:
    submission = submission_for(request.user, pk)
    return file_download(f"submission-{submission.number}.json", submission.document_json, "application/json")


def _page(request: Request, submission: Submission, **forms: Any) -> HttpResponse:
    Notice.objects.filter(user=request.user, submission=submission).delete()
    portfolio, found, later = submission.portfolio, submission.document, later_signings(submission)
    shown, opening = found, submission.opens_from
    if (restated := later["restated"]) and restated.document:
        shown, opening = restated.document, restated.opening
    last = submission.supersedes or opening
    decisions, kind = list(submission.decisions.all()), kind_of(submission.run)
    reviewing = submission.state == "waiting" and portfolio.role == Role.REVIEWER and not portfolio.archived
    context = {
        "portfolio": portfolio,
        "submission": submission,
        "document": found,
        "last": last,
        "run": submission.run,
        "kind": kind,
        "checks": [(check, None) for check in worst_first(found.checks)],
        "changed": last and kind.changes(last.run, submission.run),
        **kind.exhibits(shown, submission.run, last),
        "decisions": decisions,
        "thread": sorted([*submission.comments.select_related("user"), *decisions], key=attrgetter("made_at")),
        **later,
        "reviewing": reviewing,
        "cannot_approve": reviewing and _why_not(request, submission),
        "decision_form": DecisionForm(),
        "comment_form": CommentForm(),
    }
    return render(request, "review/submission.html", context | forms)


def _why_not(request: Request, submission: Submission) -> str:
    if submission.decisions.filter(user=request.user).exists():
        return "You have approved it. It waits for a second reviewer."
    return deciding.why_not(request.user, submission, Verdict.APPROVED) or deciding.why_outdated(submission)
