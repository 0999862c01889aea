from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.books.models import Line
from portfolios.runs.access import valuation_for
from portfolios.runs.correlations import as_pairs, beside_archived, company_capital
from portfolios.runs.dashboard.allocation import correlation_table
from portfolios.runs.forms.correlation import CorrelationForm, standard_pairs
from portfolios.runs.models import Valuation
from portfolios.runs.named_data import valued_lines
from portfolios.runs.valuations import save_valuation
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
    on_company = [line.name for line in _without_credit(valuation)]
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


def _without_credit(valuation: Valuation) -> dict[Line, Ratio]:
    """The lines whose capital is a reference company's ratio that is already diversified."""
    company = valuation.company.company()
    on_company = (stored for stored in valued_lines(valuation) if stored.choices.capital is None)
    ratios = {stored.line: company_capital(company, stored.settings.business_class) for stored in on_company}
    return {line: ratio for line, ratio in ratios.items() if ratio and ratio.diversified}


def _with_credit(request: Request, valuation: Valuation) -> HttpResponse:
    """Each such line takes its ratio as its own, which a correlation does combine."""
    if ratios := _without_credit(valuation):
        own = {line: {"capital": Ratio(ratio=ratio.ratio)} for line, ratio in ratios.items()}
        save_valuation(request.user, valuation, own)
        names = listed([line.name for line in ratios])
        messages.success(request, f"The ratios of {names} are now the lines' own. Change the basis to undo that.")
    return calculated(request, valuation, "runs:allocation")
