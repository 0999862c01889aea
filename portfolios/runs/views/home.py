"""The pages that span all of a user's portfolios."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from portfolios.accounts.requests import Request
from portfolios.books.models import Portfolio
from portfolios.runs.dashboard.tables import factors_across, portfolio_list
from portfolios.runs.selectors import latest_results


def portfolio_lists(request: Request) -> dict[str, Any]:
    """The home page's lists of portfolios."""
    results = latest_results(Portfolio.objects.visible_to(request.user))
    active = {portfolio: run for portfolio, run in results.items() if not portfolio.archived}
    archived = {portfolio: run for portfolio, run in results.items() if portfolio.archived}
    return {"active": portfolio_list("Latest results", active), "archived": portfolio_list("Archived", archived)}


def all_factors(request: Request) -> HttpResponse:
    results = latest_results(Portfolio.objects.visible_to(request.user).filter(archived=False))
    return render(request, "runs/all_factors.html", {"factors": factors_across(results)})
