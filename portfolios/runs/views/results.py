"""A run's comparison, workings, factors and inputs."""

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.books.access import portfolio_for
from portfolios.pages.downloads import file_download
from portfolios.pages.forms import errors_beside
from portfolios.runs.access import run_for
from portfolios.runs.dashboard import basis, tables, workings
from portfolios.runs.dashboard.charts import ComparisonCharts
from portfolios.runs.dashboard.factor_grid import grid_table
from portfolios.runs.forms.factor_grid import FactorGridForm
from portfolios.runs.showing import Shown
from portfolios.runs.views.pages import Context, run_page


def latest(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk)
    if run := portfolio.runs.all().light().first():
        return redirect("runs:run", run.pk)
    return render(request, "runs/no_results.html", {"portfolio": portfolio})


@run_page("run")
def comparison(request: Request, shown: Shown) -> Context:
    run, valued = shown.run, shown.valued
    charts = ComparisonCharts(valued, run.inputs.methods, run.decimals, run.portfolio.money)
    return {
        "valued": valued,
        "margins": [(method, valued.margins[key]) for key, method in run.inputs.methods.items()],
        "warnings": shown.warnings(),
        "by_line": tables.by_line(shown) if shown.line is None else None,
        "charts": [] if valued.discounted is None else charts.all(),
    }


@run_page("workings")
def line_workings(request: Request, shown: Shown, step: str = "") -> Context:
    result, decimals = shown.result, shown.run.decimals
    steps = [
        workings.step(key, method.name, method.summary, result.margins[key].workings, decimals)
        for key, method in shown.run.inputs.methods.items()
    ]
    steps.append(
        workings.step("discounting", "Discounting", "Each payment at its own spot rate.", result.discounting, decimals)
    )
    chosen = next((each for each in steps if step in ("", each.key)), None)
    if chosen is None:
        raise Http404("This run has no such workings.")
    return {"valued": result, "steps": steps, "step": chosen, "warnings": result.warnings}


@run_page("factors")
def factors(request: Request, shown: Shown) -> Context:
    form, grid = FactorGridForm(request.GET.dict(), shown.run), None
    if form.is_valid():
        with errors_beside(form, None):
            grid = grid_table(shown, **form.cleaned_data)
    return {"factors": tables.factors_by_line(shown), "form": form, "grid": grid}


@run_page("inputs")
def inputs(request: Request, shown: Shown) -> Context:
    run = shown.run
    lines = [(line.name, basis.line_facts(line, run.decimals)) for line in run.inputs.lines]
    return {"methods": basis.method_facts(run.inputs), "lines": lines}


def document(request: Request, pk: int, name: str) -> HttpResponse:
    run = run_for(request.user, pk)
    if not (text := {"input": run.input_json, "result": run.result_json}.get(name)):
        raise Http404("This run has no such document.")
    return file_download(f"run-{run.number}-{name}.json", text, "application/json")
