from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.runs.access import valuation_for
from portfolios.runs.correlations import as_pairs, beside_archived
from portfolios.runs.dashboard.allocation import correlation_table
from portfolios.runs.forms.correlation import CorrelationForm, standard_pairs
from portfolios.runs.models import Valuation
from portfolios.runs.valuations import save_valuation
from portfolios.runs.views.valuations import calculated
from valuation.errors import InputError


@saving_in_turn
def correlation(request: Request, pk: int) -> HttpResponse:
    """Filling in the standard formula's matrix, or the nearest valid one, saves nothing until the user has seen it."""
    valuation, action = valuation_for(request.user, pk, edit=True), request.POST.get("do")
    form = CorrelationForm(request.POST if action in ("save", "calculate", "nearest") else None, valuation)
    if action == "none" or (form.is_valid() and action != "nearest"):
        return _save(request, valuation, form.pairs, action)
    if action == "nearest" and form.nearest:
        form = CorrelationForm(None, valuation, as_pairs(form.nearest, form.lines))
    if action == "standard":
        try:
            form = CorrelationForm(None, valuation, standard_pairs(valuation))
        except InputError as error:
            messages.error(request, str(error))
    names = [line.name for line in form.lines]
    nearest = form.nearest and correlation_table("The nearest valid matrix", form.nearest, names)
    context = {"portfolio": valuation.portfolio, "valuation": valuation, "form": form, "nearest": nearest}
    return render(request, "runs/correlation.html", context | {"unsaved": action})


def _save(request: Request, valuation: Valuation, pairs: dict[str, float], action: str | None) -> HttpResponse:
    valuation.correlations = beside_archived(pairs, valuation.correlations)
    save_valuation(request.user, valuation)
    if action == "calculate":
        return calculated(request, valuation, "runs:allocation")
    messages.success(request, "The correlation is saved." if pairs else "The lines' margins will simply be added.")
    return redirect("runs:basis", valuation.pk)
