"""A run's comparison, workings, factors and inputs."""

from django.http import Http404, HttpResponse

from portfolios.accounts.requests import Request
from portfolios.pages.downloads import file_download
from portfolios.runs.access import run_for
from portfolios.runs.dashboard import allocation, basis, methods, sources, tables, variants, workings
from portfolios.runs.dashboard.charts import ComparisonCharts
from portfolios.runs.dashboard.factor_grid import grid_table
from portfolios.runs.forms.factor_grid import FactorGridForm
from portfolios.runs.showing import Shown
from portfolios.runs.views.pages import Context, run_page
from valuation.errors import InputError, NoValue
from valuation.exhibits import ceded, totals

_DISCOUNTING = "discounting"


@run_page("run")
def comparison(request: Request, shown: Shown) -> Context:
    run, valued = shown.run, shown.valued
    charts = ComparisonCharts(valued, shown.beside_leading, run.decimals, shown.money, shown.sides)
    on_capital = any(method.family == "Cost of capital" for method in shown.leading.values())
    return {
        "valued": valued,
        "margins": [(key, method, valued.margins[key]) for key, method in shown.leading.items()],
        "rule_changes": list(methods.changes_of_rule(shown, shown.leading)),
        "families": list(methods.folded_families(shown)),
        "ceded": variants.ceded_table(shown),
        "by_side": [] if shown.line else tables.by_side(shown, next(iter(shown.leading))),
        "no_credit": allocation.without_credit(shown) if on_capital and not shown.line else "",
        "capital": variants.capital_table(shown),
        "by_line": tables.by_line(shown) if shown.line is None else None,
        "charts": [] if valued.discounted is None else charts.all(),
    }


@run_page("workings")
def line_workings(request: Request, shown: Shown, step: str = "") -> Context:
    result, everything = shown.result, shown.run.inputs.methods
    names = {key: method.label for key, method in everything.items()} | {_DISCOUNTING: "Discounting"}
    step = step or next(iter(shown.leading))
    if step not in names:
        raise Http404("This run has no such workings.")
    method = everything.get(step)
    found = result.margins[step].workings if method else result.discounting
    links = {key: (name, shown.address("workings", shown.line, key), key == step) for key, name in names.items()}
    sides, margin = shown.sides, {step: method} if method else {}
    run_off = ceded.run_off(*sides, margin, shown.run.decimals) if sides and result.payments else None
    return {
        "method": method,
        "workings": found,
        "by_period": workings.by_period(names[step], found, shown.run.decimals) if found and found.table else None,
        "steps": [links[key] for key in dict.fromkeys([*shown.leading, _DISCOUNTING, *links])],
        "ceded": run_off,
        "warnings": shown.warnings([step] if method else []),
    }


@run_page("factors")
def factors(request: Request, shown: Shown) -> Context:
    form, grid = FactorGridForm(request.GET.dict(), shown), None
    if form.is_valid():
        try:
            grid = grid_table(shown, **form.cleaned_data)
        except (InputError, NoValue) as error:
            form.add_error(None, f"There is no grid: {error}")
    by_side = ceded.fair_value_factors(*shown.sides, shown.run.inputs.methods) if shown.sides else None
    return {"factors": tables.factors_by_line(shown), "ceded": by_side, "form": form, "grid": grid}


@run_page("inputs")
def inputs(request: Request, shown: Shown) -> Context:
    run = shown.run
    lines = [(line.name, basis.line_facts(line, run.decimals), sources.pages_of(line)) for line in run.inputs.lines]
    return {
        "methods": basis.method_facts(run.inputs),
        "lines": lines,
        "rates": totals.rates_and_curves(run.inputs) if run.inputs.foreign_currencies or run.result.on_bases else None,
        "bases": totals.reporting_bases(run.inputs, run.result, run.decimals) if run.inputs.bases else None,
    }


def document(request: Request, pk: int, name: str) -> HttpResponse:
    run = run_for(request.user, pk)
    if not (text := {"input": run.input_json, "result": run.result_json}.get(name)):
        raise Http404("This run has no such document.")
    return file_download(f"run-{run.number}-{name}.json", text, "application/json")
