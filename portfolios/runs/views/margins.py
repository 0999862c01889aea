"""A run's margins in each other's terms, their sensitivities and their allocation; and two runs side by side."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.books.access import require_editable
from portfolios.runs.access import run_for
from portfolios.runs.dashboard import allocation, methods, side_by_side, tables, variants
from portfolios.runs.dashboard.changed_inputs import changed_inputs
from portfolios.runs.forms.calibration import CalibrationForm
from portfolios.runs.forms.other_run import OtherRunForm
from portfolios.runs.methods import lead_with
from portfolios.runs.showing import Shown
from portfolios.runs.views.pages import Context, run_page
from valuation.exhibits import ceded
from valuation.formatting import difference
from valuation.margins.methods import all_methods

MOST_LEADING = 6


@run_page("equivalents")
def equivalents(request: Request, shown: Shown) -> Context:
    everything, outcomes = shown.run.inputs.methods, shown.valued.outcomes
    form = CalibrationForm(request.GET.dict(), shown)
    context = {
        "margins": methods.margin_table(shown, "What each method gives", everything),
        "notes": [*methods.cautions(shown, everything), *methods.changes_of_rule(shown, everything)],
        "distribution": methods.distribution_chart(shown, outcomes) if outcomes and outcomes.sd else None,
        "ceded": variants.ceded_table(shown, every_method=True),
        "form": form,
    }
    if shown.valued.discounted is None or not form.is_valid():
        return context
    found = methods.calibrations(shown, form.margin)
    solved = {
        f"{key} {setting!r}": everything[key].label for key, setting in found.items() if isinstance(setting, float)
    }
    return context | {"calibration": methods.calibration_table(shown, form.margin, found), "solved": solved}


@run_page("sensitivities")
def sensitivities(request: Request, shown: Shown) -> Context:
    key = _method(request, shown)
    if key is None:
        return {}
    label = shown.run.inputs.methods[key].label
    return _chooser(shown, key) | {
        "leading": variants.sensitivity_table(shown),
        "warnings": shown.warnings([key]),
        "every": variants.sensitivity_table(shown, every_method=True),
        "ceded": ceded.sensitivities(*shown.sides, key, label, shown.run.decimals) if shown.sides else None,
        "charts": variants.sensitivity_charts(shown, key),
    }


@run_page("allocation")
def allocated(request: Request, shown: Shown) -> Context:
    key, inputs = _method(request, shown), shown.run.inputs
    if key is None:
        return {}
    names = [line.name for line in inputs.lines]
    total = shown.total.margins[key]
    return _chooser(shown, key) | {
        "total": total,
        "benefit": difference(total.stand_alone, total.margin),
        "by_line": allocation.by_line(shown, key),
        "by_origin": allocation.by_origin(shown, key),
        "by_method": allocation.benefit_table(shown),
        "correlation": inputs.correlation and allocation.correlation_table("Correlation", inputs.correlation, names),
        "by_side": tables.by_side(shown, key),
        "ceded": allocation.by_side(shown, key),
        "warnings": shown.warnings([key]),
        "no_credit": allocation.without_credit(shown),
    }


def _method(request: Request, shown: Shown) -> str | None:
    """The one asked for, or else the first that has a value."""
    margins = shown.valued.margins
    keys = (request.GET.get("method", ""), *shown.leading, *margins)
    return next((key for key in keys if key in margins and margins[key].margin is not None), None)


def _chooser(shown: Shown, key: str) -> Context:
    everything, margins = shown.run.inputs.methods, shown.valued.margins
    valued = {each: method.label for each, method in everything.items() if margins[each].margin is not None}
    return {"method": everything[key], "chosen": key, "methods": valued}


@run_page("compare")
def compare(request: Request, shown: Shown) -> Context:
    form = OtherRunForm(request.GET.dict(), request.user, shown.run)
    if not form.is_valid():
        return {"form": form}
    other = run_for(request.user, form.cleaned_data["other"])
    has_the_basis = any(basis.name == shown.basis for basis in other.inputs.bases)
    beside = Shown(other, shown.net, basis=shown.basis if has_the_basis else "")
    return {
        "form": form,
        "other": other,
        "beside": beside,
        "tables": side_by_side.figures(beside, shown),
        "ceded": side_by_side.by_side(beside, shown),
        "bases": side_by_side.by_basis(other, shown.run),
        "warnings": [],
        "inputs": changed_inputs(other, shown.run),
    }


@require_POST
def lead(request: Request, pk: int) -> HttpResponse:
    run = run_for(request.user, pk)
    require_editable(run.portfolio)
    if run.contract_id:
        return redirect(run)
    keys = [key for key in run.inputs.methods if key in request.POST.getlist("lead")]
    if 1 <= len(keys) <= MOST_LEADING:
        lead_with(request.user, run.portfolio, keys)
    else:
        messages.error(request, f"Choose from 1 to {MOST_LEADING} methods to lead with.")
    return redirect("runs:run", pk)


def guide(request: Request) -> HttpResponse:
    return render(request, "runs/guide.html", {"methods": [method() for method in all_methods().values()]})
