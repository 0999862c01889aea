from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import posted
from portfolios.books.access import require_editable
from portfolios.books.models import Role
from portfolios.pages.forms import errors_beside
from portfolios.review.kinds import kind_of
from portfolios.review.models import Submission, Verdict
from portfolios.review.selectors import signed_at, signed_before
from portfolios.review.submitting import drafted, submit
from portfolios.runs.access import run_for
from valuation.errors import InputError
from valuation.exhibits.bookings import worst_first


@never_cache
def new(request: Request, pk: int) -> HttpResponse:
    """A post with the Submit button submits; any other shows what would go."""
    run = run_for(request.user, pk)
    require_editable(portfolio := run.portfolio)
    kind = kind_of(run)
    if run.state != run.State.FINISHED:
        return redirect(run)
    newest = Submission.objects.with_state().of_the_same(run).filter(date=run.date).first()
    earlier, standing = signed_before(run), signed_at(run)
    tried = newest if newest and newest.verdict in (Verdict.RETURNED, Verdict.WITHDRAWN) else None
    try:
        form = kind.form(posted(request), run, request.GET.get("side") == "net", standing or earlier, tried)
        document = drafted(request.user, run, proposal := form.proposal())
    except InputError as error:
        messages.error(request, f"This run cannot be submitted. {error}")
        return redirect(run)
    checks = worst_first(document.checks)
    if "submit" in request.POST and form.is_valid():
        form.require_words(checks, standing is not None)
        with errors_beside(form, None):
            if form.is_valid():
                return redirect(submit(request.user, run, proposal))
    context = {
        "portfolio": portfolio,
        "run": run,
        "kind": kind,
        "form": form,
        "document": document,
        "checks": [(check, form.ask_about(check) if check.outcome == "failed" else None) for check in checks],
        **kind.exhibits(document, run, standing or earlier),
        "last": standing or earlier,
        "standing": standing,
        "waiting": newest if newest and newest.state == "waiting" else None,
        "returned": tried.decisions.filter(verdict=Verdict.RETURNED).first() if tried else None,
        "reviewers": portfolio.members.filter(role=Role.REVIEWER, user__is_active=True).count(),
    }
    return render(request, "review/submit.html", context)
