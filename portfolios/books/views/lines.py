from datetime import date

from django.contrib import messages
from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import posted
from portfolios.assumptions.selectors import business_classes, newer_than
from portfolios.books import services
from portfolios.books.access import line_for, portfolio_for
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.books.forms.portfolios import LineForm
from portfolios.books.models import DataVersion, Line
from portfolios.pages.forms import errors_beside
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.periods import in_words
from valuation.reserving.diagonals import next_diagonal
from valuation.reserving.triangle import QUANTITIES

_FIRST_STEP: dict[str, str] = {
    Line.Source.TRIANGLE: "Paste its triangle",
    Line.Source.PATTERN: "Enter its amount and pattern",
    Line.Source.CASH_FLOWS: "Enter its cash flows",
}


def index(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk)
    classes, day = business_classes(), portfolio.valuations.aggregate(day=Max("date"))["day"]
    lines = [(line, line.current_data()) for line in portfolio.lines.order_by("archived", "pk")]
    rows = [
        {"line": line, "data": data, "held": _held(line), **_next_step(line, data, classes, day)}
        for line, data in lines
    ]
    return render(request, "books/lines.html", {"portfolio": portfolio, "rows": rows})


def _held(line: Line) -> str:
    if line.source != Line.Source.TRIANGLE:
        return line.get_source_display()
    saved = set(line.versions.order_by().values_list("kind", flat=True).distinct()) - set(line.left_out)
    kinds = [kind for kind in DataVersion.TRIANGLES if kind in saved]
    sides = [name for net, name in ((False, "gross"), (True, "net")) if any(kind.is_net == net for kind in kinds)]
    measures = dict.fromkeys(QUANTITIES[kind.quantity].lower() for kind in kinds)
    return f"{listed(sides).capitalize()}: {', '.join(measures)}" if kinds else line.get_source_display()


def _next_step(line: Line, data: DataVersion | None, classes: list[str], day: date | None) -> dict[str, str]:
    """The line's `state`, and for those who may edit it, the `step` to take and the `page` on which to take it."""
    if line.archived:
        return {"state": "Archived"}
    if data is None:
        return {"state": "Waiting for data", "step": _FIRST_STEP[line.source], "page": "books:line"}
    if line.business_class not in classes:
        step = "Choose a class that has a capital ratio"
        return {"state": "Its class has no capital ratio", "step": step, "page": "books:line_settings"}
    if data.pattern and newer_than(data.pattern):
        step = "Review its pattern's newer version"
        return {"state": "Its pattern has a newer version", "step": step, "page": "books:line"}
    if day and data.kind in DataVersion.TRIANGLES and (missing := _missing_diagonal(line, day)):
        return missing
    return {"state": "Data in"}


def _missing_diagonal(line: Line, day: date) -> dict[str, str] | None:
    for kind in (DataVersion.Kind.PAID, DataVersion.Kind.INCURRED):
        triangle = version.triangle() if (version := line.in_use(kind)) else None
        if triangle and triangle.dated and (due := next_diagonal(triangle)) <= day:
            what = f"its {kind} diagonal at {in_words(due)}"
            return {"state": f"Waiting for {what}", "step": f"Add {what}", "page": "books:triangle", "kind": kind}
        if triangle and triangle.dated and triangle.as_at < day:
            what = f"its {kind} triangle as at {in_words(day)}"
            return {"state": f"Waiting for {what}", "step": f"Import {what}", "page": "imports:new_for_line"}
    return None


def new(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk, edit=True)
    form = LineForm(posted(request))
    if form.is_valid():
        with errors_beside(form, "name"):
            return redirect("books:line", services.create_line(request.user, portfolio, **form.cleaned_data).pk)
    return render(request, "books/line_form.html", {"portfolio": portfolio, "form": form})


@saving_in_turn
def settings(request: Request, pk: int) -> HttpResponse:
    line = line_for(request.user, pk, edit=True)
    form = LineForm(posted(request), line)
    if form.is_valid():
        with errors_beside(form, "name"):
            services.change_line(request.user, line, **form.cleaned_data)
            messages.success(request, "The line's settings are saved.")
            return redirect("books:line", pk)
    return render(request, "books/line_form.html", {"portfolio": line.portfolio, "line": line, "form": form})


@require_POST
def set_archived(request: Request, pk: int, archived: bool) -> HttpResponse:
    line = line_for(request.user, pk, edit=True)
    try:
        services.set_line_archived(request.user, line, archived)
    except InputError as error:
        messages.error(request, f"{error} Rename one of the two, then restore this one.")
    else:
        messages.success(request, f"{line} is {'archived' if archived else 'restored'}.")
    return redirect("books:lines", line.portfolio_id)
