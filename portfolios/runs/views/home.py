"""The pages that span all of a user's portfolios."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Count, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.books.access import portfolio_for
from portfolios.books.models import Portfolio
from portfolios.runs.dashboard.tables import factors_across, portfolio_list
from portfolios.runs.models import ContractValuation, Run
from portfolios.runs.selectors import latest_results

_LISTED_ON_A_PAGE, _COMPARED_ON_A_PAGE = 50, 25


def portfolio_lists(request: Request) -> dict[str, Any]:
    """The home page's lists of portfolios."""
    page = _page(request, Portfolio.objects.visible_to(request.user), _LISTED_ON_A_PAGE)
    results = latest_results(page)
    active = {portfolio: run for portfolio, run in results.items() if not portfolio.archived}
    archived = {portfolio: run for portfolio, run in results.items() if portfolio.archived}
    contracts = ContractValuation.objects.filter(portfolio__in=list(results), archived=False)
    counts = dict(contracts.values_list("portfolio").annotate(Count("pk")))
    return {
        "page": page,
        "active": portfolio_list("Latest results", active, counts),
        "archived": portfolio_list("Archived", archived, counts),
    }


def latest(request: Request, pk: int) -> HttpResponse:
    """Where a portfolio opens: on the close of its latest date."""
    portfolio = portfolio_for(request.user, pk)
    if valuation := portfolio.valuations.first():
        return redirect("close:valuation", valuation.pk)
    if portfolio.contracts.exists() and not portfolio.lines.filter(archived=False).exists():
        return redirect("contracts:index", pk)
    return redirect("close:first", pk)


def all_factors(request: Request) -> HttpResponse:
    calculated = Portfolio.objects.filter(runs__state=Run.State.FINISHED, runs__valuation__isnull=False)
    portfolios = Portfolio.objects.visible_to(request.user).filter(archived=False, pk__in=calculated)
    page = _page(request, portfolios, _COMPARED_ON_A_PAGE)
    results = latest_results(page)
    context = {"page": page, "leading": factors_across(results), "every": factors_across(results, every_method=True)}
    return render(request, "runs/all_factors.html", context)


def _page(request: Request, portfolios: QuerySet[Portfolio], size: int) -> Page:
    """A CSV file holds them all."""
    size = max(portfolios.count(), 1) if "csv" in request.GET else size
    return Paginator(portfolios.order_by("archived", "name", "pk"), size).get_page(request.GET.get("page"))
