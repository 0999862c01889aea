"""Comparing a valuation's scenarios, changing them, and choosing the one to book."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import posted
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.close.scenarios import calculate_beside, compared
from portfolios.close.state import Close
from portfolios.close.views.frames import calculate, frame
from portfolios.pages.forms import errors_beside
from portfolios.runs.access import valuation_for
from portfolios.runs.models import Scenario
from portfolios.runs.scenarios.access import scenario_for
from portfolios.runs.scenarios.forms import BookingForm, ScenarioForm
from portfolios.runs.scenarios.services import book_scenario, remove_scenario, save_scenario
from portfolios.runs.views.navigation import valuation_frame
from valuation.errors import InputError
from valuation.exhibits.scenarios import scenario_table

_INDEX = "close:scenarios"


@never_cache
def index(request: Request, pk: int) -> HttpResponse:
    close = Close(valuation_for(request.user, pk))
    context, (base, *others) = frame(request, close, _INDEX), compared(close)
    bases = close.now.bases if close.now else ()
    context |= {
        "scenarios": [each.scenario for each in others],
        "table": scenario_table(base.case(), [each.case() for each in others], bases, context["scale"]),
        "under_way": bool(close.under_way) or any(each.is_under_way for each in (base, *others)),
    }
    return render(request, "close/scenarios.html", context)


@saving_in_turn
def new(request: Request, pk: int) -> HttpResponse:
    return _edit(request, Scenario(valuation=valuation_for(request.user, pk, edit=True)))


@saving_in_turn
def change(request: Request, pk: int) -> HttpResponse:
    return _edit(request, scenario_for(request.user, pk, edit=True))


def _edit(request: Request, scenario: Scenario) -> HttpResponse:
    form, valuation = ScenarioForm(posted(request), scenario), scenario.valuation
    if form.is_valid():
        with errors_beside(form, None):
            save_scenario(request.user, scenario, form.cleaned_data["name"], form.variation)
            if calculate_beside(request.user, scenario):
                return redirect(_INDEX, valuation.pk)
            return calculate(request, valuation_for(request.user, valuation.pk), _INDEX)
    context = {"scenario": scenario, "form": form, "is_booked": scenario == valuation.booked_scenario}
    return render(
        request, "close/scenario_form.html", valuation_frame(valuation, Close(valuation).run, _INDEX) | context
    )


@require_POST
@saving_in_turn
def remove(request: Request, pk: int) -> HttpResponse:
    scenario = scenario_for(request.user, pk, edit=True)
    try:
        remove_scenario(request.user, scenario)
        messages.success(request, f"“{scenario}” is removed.")
    except InputError as error:
        messages.error(request, str(error))
    return redirect(_INDEX, scenario.valuation_id)


@require_POST
@saving_in_turn
def book(request: Request, pk: int) -> HttpResponse:
    valuation = valuation_for(request.user, pk, edit=True)
    form = BookingForm(request.POST, valuation)
    if form.is_valid():
        with errors_beside(form, "scenario"):
            book_scenario(request.user, valuation, form.cleaned_data["scenario"])
            return calculate(request, valuation, _INDEX)
    messages.error(request, " ".join(map(str, form.errors["scenario"])))
    return redirect(_INDEX, pk)
