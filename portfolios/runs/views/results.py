"""A run's pages: its progress, then the comparison, the workings, the factors and the inputs."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from portfolios.accounts.requests import Request
from portfolios.books.access import portfolio_for
from portfolios.pages.forms import errors_beside
from portfolios.runs.access import run_for
from portfolios.runs.dashboard import basis, tables, workings
from portfolios.runs.dashboard.charts import ComparisonCharts
from portfolios.runs.dashboard.factor_grid import grid_table
from portfolios.runs.forms.factor_grid import FactorGridForm
from portfolios.runs.models import Run
from portfolios.runs.selectors import is_out_of_date
from valuation.results import LineResult, Valued

Context = dict[str, Any]


def latest(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk)
    if run := portfolio.runs.all().light().first():
        return redirect("runs:run", run.pk)
    return render(request, "runs/no_results.html", {"portfolio": portfolio})


def run_page(template: str) -> Callable[[Callable[..., Context]], Callable[..., HttpResponse]]:
    """Make a view of a function that gives a finished run's context. Until then the page shows the run's state."""

    def as_view(context_of: Callable[..., Context]) -> Callable[..., HttpResponse]:
        @wraps(context_of)
        def view(request: Request, pk: int, **address: Any) -> HttpResponse:
            run = run_for(request.user, pk)
            shared = {"run": run, "portfolio": run.portfolio, "basis": basis.basis_facts(run.inputs)}
            if run.state != Run.State.FINISHED:
                return render(request, "runs/unfinished.html", shared | {"pause": _pause(run)})
            shared |= {"decimals": run.decimals, "out_of_date": is_out_of_date(run)}
            return render(request, template, shared | context_of(request, run, **address))

        return view

    return as_view


def _pause(run: Run) -> int:
    """Milliseconds until the page asks again: soon at first, and less often as a run goes on."""
    return int(min(200 * (timezone.now() - run.requested_at).total_seconds(), 1000))


@run_page("runs/comparison.html")
def comparison(request: Request, run: Run, line: int | None = None) -> Context:
    line = 1 if line is None and len(run.result.lines) == 1 else line
    valued: Valued = run.result.total if line is None else _line(run, line)
    charts = ComparisonCharts(valued, run.inputs.methods, run.decimals, run.portfolio.money)
    return {
        "line": line,
        "valued": valued,
        "margins": [(method, valued.margins[key]) for key, method in run.inputs.methods.items()],
        "warnings": _all_warnings(run) if line is None else valued.warnings,
        "by_line": tables.by_line(run) if line is None else None,
        "charts": [] if valued.discounted is None else charts.all(),
    }


@run_page("runs/workings.html")
def line_workings(request: Request, run: Run, line: int, step: str = "") -> Context:
    result, decimals = _line(run, line), run.decimals
    steps = [
        workings.step(key, method.name, method.summary, result.margins[key].workings, decimals)
        for key, method in run.inputs.methods.items()
    ]
    steps.append(
        workings.step("discounting", "Discounting", "Each payment at its own spot rate.", result.discounting, decimals)
    )
    steps += [workings.reserve_step(result.reserve, decimals)] if result.reserve else []
    shown = next((each for each in steps if step in ("", each.key)), None)
    if shown is None:
        raise Http404("This run has no such workings.")
    return {"line": line, "valued": result, "steps": steps, "step": shown, "warnings": result.warnings}


@run_page("runs/factors.html")
def factors(request: Request, run: Run) -> Context:
    form, grid = FactorGridForm({name: request.GET.get(name, "") for name in request.GET}, run), None
    if form.is_valid():
        with errors_beside(form, None):
            grid = grid_table(run, **form.cleaned_data)
    return {"factors": tables.factors_by_line(run), "form": form, "grid": grid}


@run_page("runs/inputs.html")
def inputs(request: Request, run: Run) -> Context:
    lines = [(line.name, basis.line_facts(line, run.decimals)) for line in run.inputs.lines]
    return {"methods": basis.method_facts(run.inputs), "lines": lines}


def document(request: Request, pk: int, name: str) -> HttpResponse:
    run = run_for(request.user, pk)
    if not (text := {"input": run.input_json, "result": run.result_json}.get(name)):
        raise Http404("This run has no such document.")
    attachment = {"Content-Disposition": f'attachment; filename="run-{run.number}-{name}.json"'}
    return HttpResponse(text, content_type="application/json", headers=attachment)


def _line(run: Run, line: int) -> LineResult:
    if not 1 <= line <= len(run.result.lines):
        raise Http404("This run has no such line.")
    return run.result.lines[line - 1]


def _all_warnings(run: Run) -> list[str]:
    of_lines = [f"{line.name}: {warning}" for line in run.result.lines for warning in line.warnings]
    return [*run.result.total.warnings, *of_lines]
