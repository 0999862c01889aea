"""What every page of a run shares."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial, wraps
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.pages.links import Link
from portfolios.runs.access import run_for
from portfolios.runs.bookings import run_booking
from portfolios.runs.dashboard.basis import basis_facts
from portfolios.runs.dashboard.booked import booked_figures
from portfolios.runs.models import Run
from portfolios.runs.selectors import is_out_of_date
from portfolios.runs.showing import Shown
from portfolios.runs.views.navigation import RUN_VIEWS, valuation_frame

Context = dict[str, Any]


def run_page(view: str) -> Callable[[Callable[..., Context]], Callable[..., HttpResponse]]:
    """Make a view of a function that gives a finished run's context. Until then the page shows the run's state."""
    route = f"runs:{view}"
    shows = RUN_VIEWS[route]

    def as_view(context_of: Callable[..., Context]) -> Callable[..., HttpResponse]:
        @wraps(context_of)
        def page(request: Request, pk: int, line: int | None = None, **address: Any) -> HttpResponse:
            run = run_for(request.user, pk)
            if run.valuation is None:
                return redirect(run)
            if run.state != Run.State.FINISHED:
                frame = valuation_frame(run.valuation, run, route)
                return unfinished(request, run, frame | {"basis": basis_facts(run.inputs)})
            booking = run_booking(run)
            submitted = booking.bases[0].booking.method if booking.submission else ""
            shown = Shown.asked_for(run, request.GET, line, submitted)
            if line is None and shows.by_line and not (shows.in_total and shown.has_total):
                shown = replace(shown, line=1)
            shared = valuation_frame(run.valuation, run, route, shown) | {
                "shown": shown,
                "booked": partial(booked_figures, shown, booking),
                "basis": basis_facts(shown.run_inputs),
                "decimals": run.decimals,
                "out_of_date": is_out_of_date(run.beside or run),
                "warnings": shown.warnings,
                "choosers": _choosers(shown, view, *address.values()),
            }
            return render(request, f"runs/{view}.html", shared | context_of(request, shown, **address))

        return page

    return as_view


def unfinished(request: Request, run: Run, context: Context) -> HttpResponse:
    """Its progress, or why it has no result, within the template that the context names as its `frame`."""
    return render(request, "runs/unfinished.html", {"frame": "runs/run_base.html"} | context)


def _choosers(shown: Shown, view: str, *more: str) -> dict[str, list[Link]]:
    """The controls in the heading, by label."""
    return {
        "Line": _lines(shown, view, *more),
        "Reinsurance": _sides(shown, view, *more),
        "Yield curves": _curves(shown, view, *more),
    }


def _lines(shown: Shown, view: str, *more: str) -> list[Link]:
    shows = RUN_VIEWS[f"runs:{view}"]
    if not (shown.has_total and shows.by_line):
        return []
    lines = [
        (each.name, shown.address(view, line, *more), line == shown.line) for line, each in enumerate(shown.lines, 1)
    ]
    return [("Total", shown.address(view), shown.line is None), *lines] if shows.in_total else lines


def _sides(shown: Shown, view: str, *more: str) -> list[Link]:
    if shown.run.result.net_total is None:
        return []
    sides = {"Gross": replace(shown, net=False), "Net": replace(shown, net=True)}
    return [(name, side.address(view, shown.line, *more), side.net == shown.net) for name, side in sides.items()]


def _curves(shown: Shown, view: str, *more: str) -> list[Link]:
    """The valuation's, and those of each reporting basis that has its own."""
    own = [basis.name for basis in shown.run.inputs.bases if basis.name in shown.run.result.on_bases]
    current = shown.basis if shown.basis in own else ""
    return [
        (f"{name or 'Valuation'} curves", replace(shown, basis=name).address(view, shown.line, *more), name == current)
        for name in (["", *own] if own else [])
    ]
