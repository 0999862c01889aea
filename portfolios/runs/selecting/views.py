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
from portfolios.pages.links import Link
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.named_data import choices_of
from portfolios.runs.requirements import line_link
from portfolios.runs.selecting.adjustments_form import AdjustmentsForm
from portfolios.runs.selecting.choices_form import ChoicesForm
from portfolios.runs.selecting.diagnostics import exhibits
from portfolios.runs.selecting.earning_form import EarningForm
from portfolios.runs.selecting.exhibits import EarningExhibit, FollowingExhibit, SelectionsExhibit
from portfolios.runs.selecting.outcome import Outcome
from portfolios.runs.selecting.previews import gross_projection, net_projection, with_parts
from portfolios.runs.selecting.reinsurance_form import NetMethodForm
from portfolios.runs.selecting.selections_form import SelectionsForm
from portfolios.runs.valuations import NewerChoices, save_choices, upcoming_valuation, valuation_at
from portfolios.runs.views.valuations import calculated
from valuation.errors import InputError
from valuation.periods import in_words

Context = dict[str, Any]


@never_cache
def selections(request: Request, pk: int) -> HttpResponse:
    stored, net = _stored(request, pk), request.GET.get("of") == "net"
    if net and not stored.has_own_net_selections:
        return _following(request, stored)
    try:
        triangles = stored.triangles(net)
    except InputError as error:
        return _without_data(request, stored, "selections", error)
    form = SelectionsForm(posted(request), stored, triangles, "net_selections" if net else "selections")

    def context(outcome: Outcome) -> Context:
        return {"exhibit": SelectionsExhibit(form, outcome), "earning": _earning(form.earning, outcome)}

    return _edit(request, stored, form, "selections", context)


def _following(request: Request, stored: LineChoices) -> HttpResponse:
    if (ceding := stored.ceding) is None or ceding.form != "net_triangle":
        return redirect(f"{line_link(stored, 'adjustments')}#reinsurance")
    form = NetMethodForm(posted(request), stored, ceding)
    return _edit(request, stored, form, "following", lambda outcome: {"exhibit": FollowingExhibit(outcome)})


@never_cache
def adjustments(request: Request, pk: int) -> HttpResponse:
    stored = _stored(request, pk)
    form = AdjustmentsForm(posted(request), stored)
    return _edit(request, stored, form, "adjustments", lambda outcome: {"earning": _earning(form.earning, outcome)})


def _earning(form: EarningForm | None, outcome: Outcome) -> EarningExhibit | None:
    return EarningExhibit(form, outcome) if form else None


def diagnostics(request: Request, pk: int) -> HttpResponse:
    stored, net = _stored(request, pk), request.GET.get("side") == "net"
    try:
        gross = gross_projection(stored)
        projection = net_projection(stored) if net else gross
    except InputError as error:
        return _without_data(request, stored, "diagnostics", error)
    ladder = projection.ultimates.ladder(request.GET.get("of", "paid")) or projection.lead
    measure, side = ladder.triangle.measure, {"side": "net"} if net else {}
    measures = [each.triangle.measure for each in projection.ladders]
    choosers = {
        "Reinsurance": _sides(stored, "diagnostics", net, {"of": measure}, {"of": measure, "side": "net"}),
        "Triangle": [
            (each.capitalize(), line_link(stored, "diagnostics", of=each, **side), each == measure) for each in measures
        ],
    }
    shown = exhibits(ladder, projection.ultimates, stored.money, gross.ultimates if net else None)
    context = _shared(stored, "diagnostics", choosers) | {"exhibits": shown}
    return render(request, "runs/selecting/diagnostics.html", context)


def _edit(
    request: Request, stored: LineChoices, form: ChoicesForm, page: str, context: Callable[[Outcome], Context]
) -> HttpResponse:
    """A post saves, or saves and calculates; with neither button, it shows what the choices would give."""
    saving = "save" in request.POST or "calculate" in request.POST
    trial = with_parts(stored, form.chosen()) if form.is_valid() else stored
    if saving and form.ready_to_save() and (response := _save(request, stored, form)):
        return response
    view = "adjustments" if page == "adjustments" else "selections"
    outcome = Outcome(stored, trial, net=view == "selections" and request.GET.get("of") == "net")
    choosers = {"Reinsurance": _sides(stored, view, outcome.net, {}, {"of": "net"})} if view == "selections" else {}
    shown = {"form": form, "faults": form.faults() if form.is_bound else [], "refused": saving, "outcome": outcome}
    return render(request, f"runs/selecting/{page}.html", _shared(stored, view, choosers) | shown | context(outcome))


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


def _shared(stored: LineChoices, view: str, choosers: dict[str, list[Link]]) -> Context:
    line, valuation = stored.line, stored.valuation
    return {
        "portfolio": line.portfolio,
        "line": line,
        "valuation": valuation,
        "stored": stored,
        "line_view": view,
        "at": f"?at={valuation.date.isoformat()}",
        "choosers": {"Date": _dates(valuation)} | choosers,
    }


def _dates(valuation: Valuation) -> list[Link]:
    days = {valuation.date, *valuation.portfolio.valuations.values_list("date", flat=True)}
    return [(in_words(day), f"?at={day.isoformat()}", day == valuation.date) for day in sorted(days, reverse=True)]


def _sides(stored: LineChoices, view: str, net: bool, of_gross: dict[str, str], of_net: dict[str, str]) -> list[Link]:
    if stored.ceding is None or stored.ceding.form != "net_triangle":
        return []
    return [("Gross", line_link(stored, view, **of_gross), not net), ("Net", line_link(stored, view, **of_net), net)]


def _without_data(request: Request, stored: LineChoices, view: str, error: InputError) -> HttpResponse:
    return render(request, "runs/selecting/no_data.html", _shared(stored, view, {}) | {"error": error})
