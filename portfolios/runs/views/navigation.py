"""The row of views that every page of a valuation shares."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from django.urls import reverse

from portfolios.pages.links import Link
from portfolios.runs.models import Run, Valuation
from portfolios.runs.showing import Shown


class RunView(NamedTuple):
    name: str
    in_total: bool = True
    by_line: bool = False
    in_menu: bool = False


RUN_VIEWS = {
    "runs:reserve": RunView("Reserve", in_total=False, by_line=True),
    "runs:uncertainty": RunView("Uncertainty", in_total=False, by_line=True),
    "runs:run": RunView("Margins", by_line=True),
    "review:change": RunView("Analysis of change"),
    "review:expected": RunView("Actual against expected"),
    "runs:allocation": RunView("Allocation"),
    "runs:equivalents": RunView("Equivalents", by_line=True, in_menu=True),
    "runs:sensitivities": RunView("Sensitivities", by_line=True, in_menu=True),
    "runs:workings": RunView("Workings", in_total=False, by_line=True, in_menu=True),
    "runs:factors": RunView("Factors", in_menu=True),
    "runs:inputs": RunView("Inputs", in_menu=True),
    "runs:compare": RunView("Another run", in_menu=True),
}


@dataclass(frozen=True)
class Views:
    tabs: list[Link]
    more: list[Link]

    @property
    def chosen(self) -> str:
        """The current view's name, if it is in the menu."""
        return next((name for name, _, current in self.more if current), "")


def valuation_frame(valuation: Valuation, run: Run | None, route: str, shown: Shown | None = None) -> dict[str, Any]:
    """The context that `runs/valuation_base.html` and `runs/run_base.html` need, for the page at `route`."""
    views = Views([_of_valuation("Summary", "close:valuation", valuation, route)], [])
    if run and run.state == Run.State.FINISHED:
        for each, view in RUN_VIEWS.items():
            links = views.more if view.in_menu else views.tabs
            links.append((view.name, _address(run, each, shown), each == route))
    if valuation.pk:
        views.tabs.append(_of_valuation("Scenarios", "close:scenarios", valuation, route))
    return {"portfolio": valuation.portfolio, "valuation": valuation, "run": run, "views": views}


def _of_valuation(name: str, page: str, valuation: Valuation, route: str) -> Link:
    """A draft has no address of its own."""
    address = (
        reverse(page, args=[valuation.pk]) if valuation.pk else reverse("runs:latest", args=[valuation.portfolio_id])
    )
    return name, address, page == route


def _address(run: Run, route: str, shown: Shown | None) -> str:
    """A dashboard keeps the line and the side that are shown."""
    app, _, page = route.partition(":")
    if shown is None or app != "runs":
        return reverse(route, args=[run.pk])
    return shown.address(page, shown.line if RUN_VIEWS[route].by_line and len(shown.lines) > 1 else None)
