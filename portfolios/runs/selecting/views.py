from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import posted
from portfolios.books.access import line_for
from portfolios.pages.forms import DateField
from portfolios.runs.models import LineChoices
from portfolios.runs.selecting.adjustments_form import AdjustmentsForm
from portfolios.runs.selecting.choices_form import ChoicesForm
from portfolios.runs.selecting.diagnostics import exhibits
from portfolios.runs.selecting.exhibits import Outcome, SelectionsExhibit
from portfolios.runs.selecting.previews import with_parts
from portfolios.runs.selecting.selections_form import SelectionsForm
from portfolios.runs.valuations import NewerChoices, choices_of, save_choices, upcoming_valuation, valuation_at
from portfolios.runs.views.valuations import calculated
from valuation.errors import InputError
from valuation.reserving.projection import project
from valuation.reserving.sources import Triangles

Context = dict[str, Any]


@never_cache
def selections(request: Request, pk: int) -> HttpResponse:
    stored, net = _stored(request, pk), request.GET.get("of") == "net"
    try:
        triangles = stored.triangles(net)
    except InputError as error:
        return _without_data(request, stored, "selections", error)
    form = SelectionsForm(posted(request), stored, triangles, "net_selections" if net else "selections")
    ceding = stored.choices.ceding

    def context(trial: LineChoices) -> Context:
        outcome = Outcome(stored, trial, net)
        has_net = net or (ceding and ceding.form == "net_triangle")
        return {"outcome": outcome, "exhibit": SelectionsExhibit(form, outcome), "net": net, "has_net": has_net}

    return _edit(request, stored, form, "selections", context)


@never_cache
def adjustments(request: Request, pk: int) -> HttpResponse:
    stored = _stored(request, pk)
    form = AdjustmentsForm(posted(request), stored)
    return _edit(request, stored, form, "adjustments", lambda trial: {"outcome": Outcome(stored, trial, net=False)})


def diagnostics(request: Request, pk: int) -> HttpResponse:
    stored = _stored(request, pk)
    try:
        lead, *incurred = stored.triangles(net=False)
        data = Triangles(triangle=lead, incurred=next(iter(incurred), None), selections=stored.choices.selections)
        ultimates = project(data, None, "mid").ultimates
    except InputError as error:
        return _without_data(request, stored, "diagnostics", error)
    ladder = ultimates.ladder(request.GET.get("of", "paid")) or ultimates.lead
    shown = {"exhibits": exhibits(ladder, ultimates, stored.line.portfolio.money), "measure": ladder.triangle.measure}
    return render(
        request, "runs/selecting/diagnostics.html", _shared(stored, "diagnostics") | shown | {"both": incurred}
    )


def _edit(
    request: Request, stored: LineChoices, form: ChoicesForm, view: str, context: Callable[[LineChoices], Context]
) -> HttpResponse:
    """A post saves, or saves and calculates; with neither button, it shows what the choices would give."""
    saving = "save" in request.POST or "calculate" in request.POST
    trial = with_parts(stored, form.chosen()) if form.is_valid() else stored
    shown = context(trial)
    if saving and form.ready_to_save() and (response := _save(request, stored, form)):
        return response
    flags = {"form": form, "faults": form.faults() if form.is_bound else [], "refused": saving}
    return render(request, f"runs/selecting/{view}.html", _shared(stored, view) | shown | flags)


def _save(request: Request, stored: LineChoices, form: ChoicesForm) -> HttpResponse | None:
    try:
        save_choices(request.user, stored.valuation, stored.line, form.cleaned_data["revision"], **form.chosen())
    except NewerChoices as conflict:
        form.add_error(None, str(conflict))
        form.data = form.data.copy()  # type: ignore[attr-defined]
        form.data["revision"] = conflict.revision
        return None
    if "calculate" in request.POST:
        return calculated(request, stored.valuation)
    messages.success(request, "Saved. Runs that are already calculated keep their own choices.")
    return redirect(request.get_full_path())


def _stored(request: Request, pk: int) -> LineChoices:
    """At the date asked for, or else in the valuation that Calculate would use."""
    line = line_for(request.user, pk, edit=request.method == "POST")
    try:
        day = DateField(required=False).clean(request.GET.get("at"))
    except ValidationError as error:
        raise Http404("That is not a date.") from error
    valuation = valuation_at(line.portfolio, day) if day else upcoming_valuation(line.portfolio)
    valuation.portfolio = line.portfolio
    stored = choices_of(valuation, line)
    stored.line, stored.valuation = line, valuation
    return stored


def _shared(stored: LineChoices, view: str) -> Context:
    line, valuation = stored.line, stored.valuation
    at = f"?at={valuation.date.isoformat()}"
    return {"portfolio": line.portfolio, "line": line, "valuation": valuation, "line_view": view, "at": at}


def _without_data(request: Request, stored: LineChoices, view: str, error: InputError) -> HttpResponse:
    return render(request, "runs/selecting/no_data.html", _shared(stored, view) | {"error": error})
