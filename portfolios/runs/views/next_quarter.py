"""One page for a portfolio's first valuation, and for each one after it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import posted
from portfolios.books.access import portfolio_for
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.pages.forms import errors_beside
from portfolios.runs.access import valuation_for
from portfolios.runs.forms.next_quarter import NextQuarterForm
from portfolios.runs.latest import latest_valuation
from portfolios.runs.models import Valuation
from portfolios.runs.named_data import line_choices
from portfolios.runs.next_quarter import next_valuation, typed_diagonals
from portfolios.runs.reminders import about_choices, about_data
from portfolios.runs.valuations import latest_diagonal
from portfolios.runs.views.valuations import calculated, page_asked_for, to_close


@saving_in_turn
def next_quarter(request: Request, pk: int) -> HttpResponse:
    """A valuation that has been begun, and not yet calculated, is finished before another is made."""
    portfolio = portfolio_for(request.user, pk, edit=True)
    latest = latest_valuation(portfolio)
    if latest and not latest.runs.exists() and (latest_diagonal(portfolio) or latest.date) <= latest.date:
        return next_quarter_page(request, latest)
    return next_quarter_page(request, next_valuation(portfolio))


@saving_in_turn
def diagonals(request: Request, pk: int) -> HttpResponse:
    """The same page for a valuation that exists, so that its diagonals can be entered again."""
    valuation = valuation_for(request.user, pk, edit=True)
    return next_quarter_page(request, valuation, str(valuation))


def next_quarter_page(request: Request, valuation: Valuation, heading: str = "") -> HttpResponse:
    form = NextQuarterForm(posted(request), valuation)
    earlier = valuation.portfolio.valuations.filter(date__lt=valuation.date).exists()
    context = {
        "portfolio": valuation.portfolio,
        "heading": heading or ("Next quarter" if earlier else "First valuation"),
        "form": form,
        "looks": [*about_data(valuation, form.every_line), *about_choices(valuation, form.every_line)],
    }
    if form.is_valid():
        with errors_beside(form, None):
            return _saved(request, form.save(request.user))
    started = form.started()
    if (other := started or form.previous) and typed_diagonals(other, line_choices(other)):
        context["correctable"] = other
    return render(request, "runs/next_quarter.html", context | {"started": started})


def _saved(request: Request, valuation: Valuation) -> HttpResponse:
    if page := page_asked_for(request, valuation):
        return page
    if "save" in request.POST:
        return to_close(valuation)
    if any(about_data(valuation, line_choices(valuation))):
        messages.warning(request, f"{valuation} is saved. Bring each line's data up to date, then calculate.")
        return redirect("books:lines", valuation.portfolio_id)
    return calculated(request, valuation)
