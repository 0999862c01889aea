"""The page on which a portfolio and a valuation open."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.books.access import portfolio_for
from portfolios.close.lines import STATES, line_rows
from portfolios.close.state import Close
from portfolios.close.steps import Step, next_step, stages
from portfolios.close.tiles import tiles
from portfolios.close.views.frames import calculate, frame
from portfolios.runs.access import valuation_for
from portfolios.runs.dashboard.basis import basis_facts
from portfolios.runs.newer_data import take_newer_data
from portfolios.runs.requirements import Problem
from portfolios.runs.valuations import draft
from valuation.exhibits.close import close_by_line, close_warnings, reserve_table
from valuation.exhibits.scale import Scale


@never_cache
def first(request: Request, pk: int) -> HttpResponse:
    """Until a portfolio has a valuation, its close is that of the one that Calculate would make."""
    portfolio = portfolio_for(request.user, pk)
    if portfolio.valuations.exists():
        return redirect("runs:latest", pk)
    return _page(request, Close(draft(portfolio)))


@never_cache
def of_valuation(request: Request, pk: int) -> HttpResponse:
    close = Close(valuation_for(request.user, pk))
    # A page that waits asks often, and must leave the processor to the workers.
    if close.under_way and request.headers.get("HX-Target") == "progress":
        return render(request, "close/progress.html", {"run": close.under_way})
    response = _page(request, close)
    if request.headers.get("HX-Target") == "progress":
        response["HX-Retarget"], response["HX-Reselect"] = "#close", "#close"
    return response


@require_POST
def take_data(request: Request, pk: int) -> HttpResponse:
    valuation = valuation_for(request.user, pk, edit=True)
    take_newer_data(request.user, valuation)
    return calculate(request, valuation, "close:valuation")


def _page(request: Request, close: Close) -> HttpResponse:
    context, step = frame(request, close, "close:valuation"), next_step(close, request.user)
    context |= _figures(close, context["scale"]) | {
        "step": step,
        "problems": _problems(close, step),
        "stages": stages(close),
        "lines": close_by_line(line_rows(close), STATES, close.now, close.before, context["scale"]),
        "reminders": _reminders(close),
        "signed": close.in_state("signed"),
    }
    return render(request, "close/close.html", context)


def _figures(close: Close, scale: Scale) -> dict[str, Any]:
    if close.run is None or close.now is None:
        return {}
    return {
        "tiles": list(tiles(close.run, close.now, close.before, scale)),
        "reserve": reserve_table(close.now, close.before, scale),
        "warnings": close_warnings(close.now),
        "facts": basis_facts(close.now.inputs),
    }


def _problems(close: Close, step: Step) -> list[Problem]:
    """For those who can settle them, unless the next step has said all that there is to say."""
    if not (close.portfolio.editable and close.has_data):
        return []
    return [] if step.code in ("settle", "exchange_rates") and len(close.problems) == 1 else close.problems


def _reminders(close: Close) -> list[Problem]:
    """Less those that the page already has among the run's warnings. One that names no line may be any line's."""
    lines = zip(close.now.inputs.lines, close.now.result.lines, strict=True) if close.now else ()
    warned = {
        (whose, text)
        for line, result in lines
        for on_curve in (result, *result.on_bases.values())
        for text in on_curve.warnings
        for whose in (line.id, None)
    }
    return [each for each in close.reminders if (each.line.pk if each.line else None, each.warning) not in warned]
