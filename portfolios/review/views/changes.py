"""The analysis of change, and actual against expected: of a calculated valuation, and as they were submitted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.pages.links import Link
from portfolios.review.access import submission_for
from portfolios.review.changes import change_of
from portfolios.review.charts import waterfalls
from portfolios.review.selectors import signed_before
from portfolios.review.superseding import later_signings
from portfolios.runs.access import run_for
from portfolios.runs.models import Run
from portfolios.runs.selectors import is_out_of_date
from portfolios.runs.views.amounts import chosen_scale
from portfolios.runs.views.navigation import valuation_frame
from valuation.errors import InputError
from valuation.exhibits import actual_against_expected, analysis_of_change
from valuation.exhibits.scale import Scale
from valuation.review.movement.change import Change

Context = dict[str, Any]

_ALL_LINES = "All lines"


@dataclass(frozen=True)
class _Query:
    """What the address chooses."""

    request: Request

    def choose(self, key: str, names: Sequence[str], usual: int = 0) -> tuple[int, list[Link]]:
        """The place of the name that the address gives under `key`, and a link to each name."""
        folded = [name.casefold() for name in names]
        asked = self.request.GET.get(key, folded[usual]).casefold()
        if asked not in folded:
            raise Http404(f"There is no such {key} here.")
        chosen = folded.index(asked)
        return chosen, [(name, self.address(key, name), place == chosen) for place, name in enumerate(names)]

    def side(self, usually_net: bool, has_both: bool) -> tuple[bool, list[Link]]:
        place, links = self.choose("side", ["Gross", "Net"], int(usually_net)) if has_both else (usually_net, [])
        return bool(place), links

    def address(self, key: str, name: str) -> str:
        query = self.request.GET.copy()
        query[key] = name.casefold() if key == "side" else name
        return f"{self.request.path}?{query.urlencode()}"


def _analysis(query: _Query, change: Change, run: Run, scale: Scale) -> Context:
    if not (bases := [basis for basis in change.bases if basis.movement]):
        return {}
    place, basis_links = query.choose("basis", [basis.title for basis in bases])
    basis = bases[place]
    net, sides = query.side(basis.booking.net, basis.other_side is not None)
    movement = basis.side(net)
    assert movement, "The side is one that the basis has."
    place, lines = query.choose("line", [_ALL_LINES, *analysis_of_change.line_names(movement)])
    line = movement.lines[place - 1] if place else None
    if line:
        tables = analysis_of_change.line_tables(basis, line, run.date, scale.decimals, net)
    else:
        tables = analysis_of_change.analysis_tables(basis, run.date, scale.decimals, net)
    return {
        "choosers": {"Reporting basis": basis_links, "Line": lines, "Reinsurance": sides},
        "tables": tables,
        "charts": waterfalls(basis, movement, scale, line),
        "has_origins": not line and any(each.origins for each in movement.lines),
    }


def _expected(query: _Query, change: Change, run: Run, scale: Scale) -> Context:
    if (found := change.actual_against_expected) is None or not found.lines:
        return {"notes": found.notes if found else ()}
    net, sides = query.side(change.bases[0].booking.net and found.has_net, found.has_net)
    place, lines = query.choose("line", [_ALL_LINES, *(line.name for line in found.lines)])
    choosers = {"Line": lines if len(found.lines) > 1 else [], "Reinsurance": sides}
    if place or len(found.lines) == 1:
        line = found.lines[place - 1] if place else found.lines[0]
        tables = actual_against_expected.line_tables(line, net, scale.decimals)
        return {"choosers": choosers, "tables": tables, "notes": found.notes}
    tables = actual_against_expected.summary_tables(found, net, scale.decimals)
    tables += actual_against_expected.ceded_tables(found, scale.decimals)
    return {"choosers": choosers, "tables": tables, "has_origins": True}


_VIEWS: dict[str, tuple[str, Callable[[_Query, Change, Run, Scale], Context]]] = {
    "change": ("Analysis of change", _analysis),
    "expected": ("Actual against expected", _expected),
}


def _exhibits(request: Request, view: str, change: Change, run: Run, decimals: int) -> Context:
    query, (_, context_of) = _Query(request), _VIEWS[view]
    scale, scales = chosen_scale(request, run, decimals)
    context = context_of(query, change, run, scale)
    if "tables" not in context:
        return context
    return context | {
        "tables": [scale.applied_to(each) for each in context["tables"]],
        "scale": scale,
        "scales": scales,
    }


def of_run(request: Request, pk: int, view: str) -> HttpResponse:
    run, (subject, _) = run_for(request.user, pk), _VIEWS[view]
    if run.valuation is None or run.state != Run.State.FINISHED:
        return redirect(run)
    context = valuation_frame(run.valuation, run, f"review:{view}")
    context |= {"subject": subject, "opening": signed_before(run), "out_of_date": is_out_of_date(run)}
    try:
        context |= _exhibits(request, view, change_of(run), run, run.decimals)
    except InputError as error:
        context["refusal"] = str(error)
    return render(request, "review/change_of_run.html", context)


def of_submission(request: Request, pk: int, view: str) -> HttpResponse:
    submission, (subject, _) = submission_for(request.user, pk), _VIEWS[view]
    if (document := submission.of_reserves) is None:
        return redirect(submission)
    later, opening = later_signings(submission), submission.opens_from
    if (restated := later["restated"]) and restated.document:
        as_submitted, later["openings"] = _Query(request).choose("since", ["What now stands", "As submitted"])
        if not as_submitted:
            document, opening = restated.document, restated.opening
    change = Change(bases=document.bases, actual_against_expected=document.actual_against_expected)
    context = {
        "portfolio": submission.portfolio,
        "submission": submission,
        "document": document,
        "run": submission.run,
        "subject": subject,
        "view": view,
        "opening": opening,
        **later,
    }
    context |= _exhibits(request, view, change, submission.run, document.decimals)
    return render(request, "review/change_of_submission.html", context)
