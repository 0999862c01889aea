"""Where a portfolio opens, and the factors of all of a user's portfolios."""

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.books.access import portfolio_for
from portfolios.books.models import Portfolio
from portfolios.runs.dashboard.tables import factors_across
from portfolios.runs.models import Run
from portfolios.runs.selectors import latest_results

_COMPARED_ON_A_PAGE = 25


def latest(request: Request, pk: int) -> HttpResponse:
    """On the close of its latest date."""
    portfolio = portfolio_for(request.user, pk)
    if valuation := portfolio.valuations.first():
        return redirect("close:valuation", valuation.pk)
    if portfolio.contracts.exists() and not portfolio.lines.filter(archived=False, versions__isnull=False).exists():
        return redirect("contracts:index", pk)
    return redirect("close:first", pk)


def all_factors(request: Request) -> HttpResponse:
    calculated = Portfolio.objects.filter(runs__state=Run.State.FINISHED, runs__valuation__isnull=False)
    portfolios = Portfolio.objects.visible_to(request.user).filter(archived=False, pk__in=calculated)
    page = page_of(request, portfolios, _COMPARED_ON_A_PAGE)
    results = latest_results(page)
    context = {"page": page, "leading": factors_across(results), "every": factors_across(results, every_method=True)}
    return render(request, "runs/all_factors.html", context)


def page_of(request: Request, portfolios: QuerySet[Portfolio], size: int) -> Page:
    """A CSV file holds them all."""
    size = max(portfolios.count(), 1) if "csv" in request.GET else size
    return Paginator(portfolios.order_by("archived", "name", "pk"), size).get_page(request.GET.get("page"))
