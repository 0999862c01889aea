"""Home, for each role, and a portfolio's history of sign-offs."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import posted
from portfolios.books.access import portfolio_for
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.books.models import Role
from portfolios.review import exhibits
from portfolios.review.charts import history_charts
from portfolios.review.deciding import set_rules
from portfolios.review.forms.deciding import RulesForm
from portfolios.review.models import Submission
from portfolios.review.selectors import queue_of, rules_of
from portfolios.runs.latest import latest_result

_ON_A_PAGE = 50


def role_lists(request: Request) -> dict[str, Any]:
    """For the home page: what waits for a reviewer, and what is signed for an auditor."""
    user, context = request.user, dict[str, Any]()
    roles = set(user.memberships.values_list("role", flat=True))
    if Role.REVIEWER in roles:
        waiting = queue_of(user).with_state().select_related("portfolio")
        page = Paginator(waiting, _ON_A_PAGE).get_page(request.GET.get("waiting"))
        context |= {"waiting_page": page, "queue": exhibits.submission_list("Waiting for you", list(page), across=True)}
    if Role.AUDITOR in roles:
        signed = (
            Submission.objects.signed().with_state().filter(portfolio__members__user=user).select_related("portfolio")
        )
        page = Paginator(signed.order_by("portfolio__name", "-date", "-number"), _ON_A_PAGE).get_page(
            request.GET.get("signed")
        )
        context |= {
            "signed_page": page,
            "signed": exhibits.submission_list("Signed", list(page), across=True, reports=True),
        }
    return context


@saving_in_turn
def history(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk, edit=request.method == "POST")
    form = RulesForm(posted(request), initial=model_to_dict(rules := rules_of(portfolio)))
    if form.is_valid():
        set_rules(request.user, portfolio, **form.cleaned_data)
        messages.success(request, "The rules are saved. They apply to the next submission.")
        return redirect("review:history", pk)
    submissions = list(Submission.objects.with_state().filter(portfolio=portfolio))
    standing = [each for each in reversed(submissions) if each.state == "signed" and each.of_reserves]
    margins = [each.of_reserves for each in standing if each.of_reserves and each.money == standing[-1].money]
    context = {
        "portfolio": portfolio,
        "submissions": exhibits.submission_list("Submissions", submissions),
        "charts": history_charts(margins, standing[-1].money) if margins else [],
        "latest": standing[-1] if standing and not portfolio.valuations.filter(date__gt=standing[-1].date) else None,
        "run": latest_result(portfolio),
        "rules": rules,
        "form": form,
    }
    return render(request, "review/history.html", context)
