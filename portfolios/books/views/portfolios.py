from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import posted
from portfolios.assumptions.services import require_may_create
from portfolios.audit import trail
from portfolios.books import services
from portfolios.books.access import portfolio_for, require_actuary
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.books.forms.portfolios import LineForm, PortfolioForm
from portfolios.books.models import FIRST_LINE

_WITHOUT_A_LINE = {"file": "imports:new", "contracts": "contracts:methods"}


def new(request: Request) -> HttpResponse:
    require_may_create(request.user)
    form = PortfolioForm(posted(request), request.user)
    line_form = LineForm(posted(request), prefix="line", name=FIRST_LINE)
    del line_form.fields["currency"]
    instead = next((page for button, page in _WITHOUT_A_LINE.items() if button in request.POST), None)
    if form.is_valid() and instead:
        return redirect(instead, services.create_portfolio(request.user, **form.cleaned_data).pk)
    if form.is_valid() and line_form.is_valid():
        with trail.writing():
            portfolio = services.create_portfolio(request.user, **form.cleaned_data)
            line = services.create_line(request.user, portfolio, **line_form.cleaned_data)
        return redirect("books:line", line.pk)
    return render(request, "books/new_portfolio.html", {"form": form, "line_form": line_form})


@saving_in_turn
def settings(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk, edit=request.method == "POST")
    require_actuary(portfolio)
    form = PortfolioForm(posted(request), request.user, portfolio)
    if form.is_valid():
        services.change_portfolio(request.user, portfolio, **form.cleaned_data)
        messages.success(request, "The portfolio's settings are saved.")
        return redirect("books:portfolio_settings", pk)
    return render(request, "books/portfolio_settings.html", {"portfolio": portfolio, "form": form})


@require_POST
def set_archived(request: Request, pk: int, archived: bool) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk)
    require_actuary(portfolio)
    services.set_portfolio_archived(request.user, portfolio, archived)
    messages.success(request, f"{portfolio} is {'archived' if archived else 'restored'}.")
    return redirect("books:portfolio_settings", pk)
