"""What every page of a run shares."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from portfolios.accounts.requests import Request
from portfolios.runs.access import run_for
from portfolios.runs.dashboard.basis import basis_facts
from portfolios.runs.models import Run
from portfolios.runs.selectors import is_out_of_date
from portfolios.runs.showing import Shown

Context = dict[str, Any]

# Each view's name, and whether it can show the total and whether one line.
_VIEWS = {
    "run": ("Comparison", True, True),
    "equivalents": ("Equivalents", True, True),
    "sensitivities": ("Sensitivities", True, True),
    "allocation": ("Allocation", True, False),
    "reserve": ("Reserve", False, True),
    "uncertainty": ("Uncertainty", False, True),
    "workings": ("Workings", False, True),
    "factors": ("Factors", True, False),
    "inputs": ("Inputs", True, False),
    "compare": ("Another run", True, False),
}


def run_page(view: str) -> Callable[[Callable[..., Context]], Callable[..., HttpResponse]]:
    """Make a view of a function that gives a finished run's context. Until then the page shows the run's state."""

    def as_view(context_of: Callable[..., Context]) -> Callable[..., HttpResponse]:
        @wraps(context_of)
        def page(request: Request, pk: int, line: int | None = None, **address: Any) -> HttpResponse:
            run = run_for(request.user, pk)
            if run.contract_id:
                return redirect(run)
            shared = {"run": run, "portfolio": run.portfolio, "basis": basis_facts(run.inputs)}
            if run.state != Run.State.FINISHED:
                return unfinished(request, run, shared)
            if line is None and _VIEWS[view][2] and (len(run.result.lines) == 1 or not _VIEWS[view][1]):
                line = 1
            net = request.GET.get("side") == "net" and run.result.net_total is not None
            submission = run.submissions.first()
            shown = Shown(run, net, line, submission.document.booking.method if submission else "")
            shared |= {"shown": shown, "decimals": run.decimals, "out_of_date": is_out_of_date(run)}
            shared |= {"views": _views(shown, view), "pills": _pills(shown, view, *address.values())}
            return render(request, f"runs/{view}.html", shared | context_of(request, shown, **address))

        return page

    return as_view


def unfinished(request: Request, run: Run, context: Context) -> HttpResponse:
    """Its progress, or why it has no result, within the template that the context names as its `frame`."""
    return render(request, "runs/unfinished.html", {"frame": "runs/run_base.html", "pause": _pause(run)} | context)


def _pause(run: Run) -> int:
    """Milliseconds until the page asks again: soon at first, and less often as a run goes on."""
    return int(min(100 * (timezone.now() - run.requested_at).total_seconds(), 1000))


def _views(shown: Shown, current: str) -> list[tuple[str, str, bool]]:
    line = shown.line if len(shown.lines) > 1 else None
    return [
        (name, shown.address(view, line if by_line else None), view == current)
        for view, (name, _, by_line) in _VIEWS.items()
    ]


def _pills(shown: Shown, view: str, *more: str) -> list[tuple[str, str, bool]]:
    _, in_total, by_line = _VIEWS[view]
    if len(shown.lines) == 1 or not by_line:
        return []
    pills = [
        (each.name, shown.address(view, line, *more), line == shown.line) for line, each in enumerate(shown.lines, 1)
    ]
    return [("Total", shown.address(view), shown.line is None)] * in_total + pills
