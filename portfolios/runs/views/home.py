"""Where a portfolio opens, and the factors of all of a user's portfolios."""

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.books.access import portfolio_for
from portfolios.books.models import Portfolio
from portfolios.runs.dashboard.tables import factors_across
from portfolios.runs.latest import latest_result, latest_results, latest_valuation
from portfolios.runs.models import Run, Valuation
from valuation.periods import in_words

_COMPARED_ON_A_PAGE = 25


def latest(request: Request, pk: int) -> HttpResponse:
    """On the close of its latest date."""
    portfolio = portfolio_for(request.user, pk)
    if valuation := latest_valuation(portfolio):
        return redirect("close:valuation", _to_open(request, valuation))
    if portfolio.contracts.exists() and not portfolio.lines.filter(archived=False, versions__isnull=False).exists():
        return redirect("contracts:index", pk)
    return redirect("close:first", pk)


def _to_open(request: Request, valuation: Valuation) -> int | None:
    """A date that has only a failed run to show gives way to the latest that has results."""
    last = valuation.runs.all().of_reserves().filter(date=valuation.date).light().first()
    if not (last and last.state == Run.State.FAILED):
        return valuation.pk
    if (shown := latest_result(valuation.portfolio)) is None or shown.valuation_id == valuation.pk:
        return valuation.pk
    failure = f"{last}, at {in_words(last.date)}, failed, so these are the results at {in_words(shown.date)}."
    messages.warning(request, f"{failure} Choose the later date under Date to see why.")
    return shown.valuation_id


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
