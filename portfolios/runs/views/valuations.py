"""Listing valuations, setting their basis, and calculating them."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import posted
from portfolios.audit import trail
from portfolios.books.access import portfolio_for, require_editable
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.pages.forms import errors_beside
from portfolios.runs.access import run_for, valuation_for
from portfolios.runs.dashboard.tables import run_list
from portfolios.runs.forms.basis import BasisForm
from portfolios.runs.forms.own_method import OwnMethodForm
from portfolios.runs.forms.simulation import SimulationForm
from portfolios.runs.methods import add_method
from portfolios.runs.models import Valuation
from portfolios.runs.named_data import lines_of
from portfolios.runs.newer_data import Offer, every_change, newer_data, take_newer_data
from portfolios.runs.services import cancel_run, start_run
from portfolios.runs.valuations import current_valuation, draft, save_valuation, upcoming_valuation
from valuation.errors import InputError
from valuation.periods import in_words

_RUNS_ON_A_PAGE = 50


def valuations(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk)
    page = Paginator(portfolio.runs.all().of_reserves().light(), _RUNS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "portfolio": portfolio,
        "valuations": portfolio.valuations.select_related("curve__assumption", "company__assumption"),
        "page": page,
        "runs": run_list(list(page)),
    }
    return render(request, "runs/valuations.html", context)


@saving_in_turn
def new_valuation(request: Request, pk: int) -> HttpResponse:
    return _set_basis(request, draft(portfolio_for(request.user, pk, edit=True)))


@saving_in_turn
def basis(request: Request, pk: int) -> HttpResponse:
    return _set_basis(request, valuation_for(request.user, pk, edit=True))


def _set_basis(request: Request, valuation: Valuation) -> HttpResponse:
    heading = str(valuation) if valuation.pk else "New valuation"
    offers = _offers(valuation) if valuation.pk else {}
    form = BasisForm(posted(request), valuation)
    if form.is_valid():
        with errors_beside(form, None):
            form.save(request.user)
            if "calculate" in request.POST:
                return calculated(request, valuation)
            if page := page_asked_for(request, valuation):
                return page
            if "take" in request.POST:
                return _take(request, valuation, request.POST["take"])
            messages.success(request, "The basis is saved. Runs that are already calculated keep their own.")
            return to_close(valuation)
    return _basis_page(request, form, heading, **offers)


def _offers(valuation: Valuation) -> dict[str, list[Offer]]:
    offers = newer_data(valuation)
    return {"offers": offers, "later_offers": [offer for offer in every_change(valuation) if offer not in offers]}


def _take(request: Request, valuation: Valuation, what: str) -> HttpResponse:
    """`what` is "newer", a line's id, or "money"."""
    named = {str(line.pk): line for line in valuation.portfolio.lines.all()} | {"money": None}
    try:
        take_newer_data(request.user, valuation, [named[what]] if what in named else None)
    except InputError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, "The valuation now takes the newer data. Runs that are calculated keep their own.")
    return redirect("runs:basis", valuation.pk)


def page_asked_for(request: Request, valuation: Valuation) -> HttpResponse | None:
    """By a button that saves the valuation and goes on."""
    then = request.POST.get("then", "")
    if then in ("correlation", "new_method", "new_basis"):
        return redirect(f"runs:{then}", valuation.pk)
    numbers = {f"basis-{number}": number for number in range(1, len(valuation.bases) + 1)}
    return redirect("runs:reporting_basis", valuation.pk, numbers[then]) if then in numbers else None


def _basis_page(request: Request, form: BasisForm, heading: str, **offers: list[Offer]) -> HttpResponse:
    context = {"portfolio": form.valuation.portfolio, "form": form, "heading": heading, **offers}
    return render(request, "runs/basis.html", context)


@saving_in_turn
def new_method(request: Request, pk: int) -> HttpResponse:
    valuation = valuation_for(request.user, pk, edit=True)
    typed = request.POST.dict() if request.method == "POST" else None
    if typed and "calibrated" in typed:
        typed["like"], _, typed["setting"] = typed["calibrated"].partition(" ")
    form = OwnMethodForm(typed, valuation)
    if form.is_valid():
        with errors_beside(form, "title"):
            add_method(request.user, valuation, method := form.method())
            if form.cleaned_data["setting"] is not None:
                return calculated(request, valuation, "runs:equivalents")
            messages.success(request, f"“{method.title}” is added. Set its parameters below.")
            return redirect(reverse("runs:basis", args=[pk], query={"open": method.family}))
    return render(
        request, "runs/new_method.html", {"portfolio": valuation.portfolio, "valuation": valuation, "form": form}
    )


@require_POST
def calculate(request: Request, pk: int) -> HttpResponse:
    return calculated(request, valuation_for(request.user, pk, edit=True))


@require_POST
def calculate_portfolio(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk, edit=True)
    try:
        with trail.writing():
            start_run(request.user, valuation := current_valuation(request.user, portfolio))
    except InputError as error:
        messages.error(request, str(error))
        valuation = upcoming_valuation(portfolio)
        if valuation.pk:
            return to_close(valuation)
        return redirect("runs:next_quarter" if lines_of(valuation) else "books:lines", pk)
    return to_close(valuation)


@require_POST
@saving_in_turn
def simulate(request: Request, pk: int) -> HttpResponse:
    """Calculate with the bootstrap."""
    valuation, form = valuation_for(request.user, pk, edit=True), SimulationForm(request.POST)
    if not form.is_valid():
        return _basis_page(request, BasisForm(request.POST, valuation), str(valuation))
    valuation.simulations, valuation.seed = form.cleaned_data["simulations"], form.cleaned_data["seed"]
    return calculated(request, save_valuation(request.user, valuation), "runs:uncertainty")


@require_POST
def cancel(request: Request, pk: int) -> HttpResponse:
    run = run_for(request.user, pk)
    require_editable(run.portfolio)
    cancel_run(request.user, run)
    return to_close(run.valuation) if run.valuation else redirect(run)


def calculated(request: Request, valuation: Valuation, page: str = "") -> HttpResponse:
    """Start a run, and go to the close, or to that `page` of the run."""
    try:
        run = start_run(request.user, valuation)
    except InputError as error:
        messages.error(request, str(error))
        return to_close(valuation)
    if later := run.portfolio.valuations.filter(date__gt=run.date).first():
        at = f"This run is at {in_words(run.date)}, and there is a later valuation, at {in_words(later.date)}."
        messages.info(request, f"{at} It takes the lines, data and rates that were named for its own date.")
    return redirect(page, run.pk) if page else to_close(valuation)


def to_close(valuation: Valuation) -> HttpResponse:
    return redirect("close:valuation", valuation.pk)
