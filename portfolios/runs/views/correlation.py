from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.runs.access import valuation_for
from portfolios.runs.correlations import as_pairs, beside_archived
from portfolios.runs.dashboard.allocation import correlation_table
from portfolios.runs.forms.correlation import CorrelationForm, standard_pairs
from portfolios.runs.freezing import freeze
from portfolios.runs.models import Valuation
from portfolios.runs.valuations import choices_of, lines_of, save_valuation
from portfolios.runs.views.valuations import calculated
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.margins.capital import Ratio


@saving_in_turn
def correlation(request: Request, pk: int) -> HttpResponse:
    """Filling in the standard formula's matrix, or the nearest valid one, saves nothing until the user has seen it."""
    valuation, action = valuation_for(request.user, pk, edit=True), request.POST.get("do")
    if action == "credit_only":
        return _with_credit(request, valuation)
    form = CorrelationForm(request.POST if action in ("save", "calculate", "credit", "nearest") else None, valuation)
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
    on_company = [line.name for line in form.lines if choices_of(valuation, line).choices.capital is None]
    context = {"portfolio": valuation.portfolio, "valuation": valuation, "form": form, "nearest": nearest}
    return render(request, "runs/correlation.html", context | {"unsaved": action, "no_credit": listed(on_company)})


def _save(request: Request, valuation: Valuation, pairs: dict[str, float], action: str | None) -> HttpResponse:
    valuation.correlations = beside_archived(pairs, valuation.correlations)
    save_valuation(request.user, valuation)
    if action == "credit":
        return _with_credit(request, valuation)
    if action == "calculate":
        return calculated(request, valuation, "runs:allocation")
    messages.success(request, "The correlation is saved." if pairs else "The lines' margins will simply be added.")
    return redirect("runs:basis", valuation.pk)


def _with_credit(request: Request, valuation: Valuation) -> HttpResponse:
    """Each line on the reference company's ratio takes that ratio as its own, which a correlation does combine."""
    try:
        capital = {line.id: line.capital for line in freeze(valuation).lines}
    except InputError as error:
        messages.error(request, str(error))
        return redirect("runs:basis", valuation.pk)
    own_ratios = {
        line: {"capital": Ratio(ratio=basis.ratio)}
        for line in lines_of(valuation)
        if isinstance(basis := capital.get(line.pk), Ratio) and basis.diversified
    }
    if own_ratios:
        save_valuation(request.user, valuation, own_ratios)
        names = listed([line.name for line in own_ratios])
        messages.success(request, f"The ratios of {names} are now the lines' own. Change the basis to undo that.")
    return calculated(request, valuation, "runs:allocation")
