"""A line's data. Triangles have pages of their own, in `grid`."""

from typing import Any, cast

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from portfolios.accounts.requests import Request
from portfolios.accounts.versions import NewerVersion
from portfolios.assumptions.forms.versioned import posted
from portfolios.assumptions.models import Assumption
from portfolios.assumptions.selectors import newer_than
from portfolios.assumptions.services import create_assumption, require_may_create
from portfolios.books.access import line_for
from portfolios.books.exhibits import payments_exhibit
from portfolios.books.forms.data import CashFlowsForm, DataForm, PatternedReserveForm, PatternFromTriangleForm
from portfolios.books.models import DataVersion, Line
from portfolios.books.versions import restore_data, save_data
from portfolios.pages.forms import errors_beside
from portfolios.uploads.models import Upload
from portfolios.uploads.services import attachment
from valuation.periods import in_words
from valuation.reserving.chain_ladder import chain_ladder
from valuation.reserving.patterns import development_pattern, run_off_pattern

_FORMS: dict[str, type[DataForm]] = {
    DataVersion.Kind.PATTERN: PatternedReserveForm,
    DataVersion.Kind.CASH_FLOWS: CashFlowsForm,
}


def current(request: Request, pk: int) -> HttpResponse:
    line = line_for(request.user, pk, edit=request.method == "POST")
    if line.source == Line.Source.TRIANGLE:
        if request.method == "POST":
            messages.error(request, "Nothing was saved: this line was switched to a triangle while you were editing.")
        return redirect("books:triangle", pk)
    latest = line.current_data()
    form = _FORMS[line.source](request, latest)
    if form.ready():
        with form.catching_newer():
            return _save(request, line, form)
    context = _shown(line, line.source, latest) | {"form": form if line.portfolio.editable else None}
    if hasattr(form, "figures"):
        unsaved = DataVersion(kind=line.source, document=form.figures.model_dump(mode="json"))
        context["preview"] = payments_exhibit(unsaved, line)
    return render(request, "books/data.html", context)


def _save(request: Request, line: Line, form: DataForm) -> HttpResponse:
    calculating = "calculate" in request.POST
    if not form.adds_nothing():
        typed: dict[str, Any] = {name: form.cleaned_data[name] for name in ("based_on", "note")}
        typed |= {"pattern": form.cleaned_data.get("pattern"), "upload": form.kept}
        typed |= {"notes": form.remarks.notes, "warnings": form.remarks.warnings}
        form.announce(request, save_data(request.user, line, form.figures, **typed))
    elif not calculating:
        messages.info(request, "Nothing has changed, so no version was added.")
    if calculating:
        return redirect("runs:calculate_portfolio", line.portfolio_id, preserve_request=True)
    return redirect("books:line", line.pk)


def version(request: Request, pk: int) -> HttpResponse:
    shown = get_object_or_404(DataVersion, pk=pk)
    line = line_for(request.user, shown.line_id)
    if shown.kind not in _FORMS:
        return redirect("books:triangle_version", pk)
    if request.method == "POST":
        return _restore(request, line_for(request.user, line.pk, edit=True), shown)
    context = _shown(line, shown.kind, shown)
    context |= {"out_of_use": shown != line.current_data(), "latest": line.latest(shown.kind)}
    return render(request, "books/data.html", context)


def _restore(request: Request, line: Line, old: DataVersion) -> HttpResponse:
    based_on = request.POST.get("based_on", "")
    try:
        new = restore_data(request.user, old, int(based_on) if based_on.isdecimal() and len(based_on) < 9 else 0)
    except NewerVersion as conflict:
        messages.error(request, str(conflict))
        return redirect("books:version", old.pk)
    messages.success(request, f"Version {old.number} is restored as version {new.number}.")
    return redirect("books:line", line.pk)


def original_file(request: Request, pk: int) -> HttpResponse:
    data = get_object_or_404(DataVersion, pk=pk, upload__isnull=False)
    line_for(request.user, data.line_id)
    return attachment(cast(Upload, data.upload))


def _shown(line: Line, kind: str, data: DataVersion | None) -> dict[str, Any]:
    return {
        "portfolio": line.portfolio,
        "line": line,
        "data": data,
        "exhibit": data and payments_exhibit(data, line),
        "newer_pattern": data and data.pattern and newer_than(data.pattern),
        "versions": line.versions.filter(kind=kind).select_related("author"),
    }


def pattern_from_triangle(request: Request, pk: int) -> HttpResponse:
    data = get_object_or_404(DataVersion, pk=pk, kind=DataVersion.Kind.PAID)
    line = line_for(request.user, data.line_id)
    require_may_create(request.user)
    triangle = data.triangle()
    note = "Chain ladder on a paid triangle" + (f" at {in_words(triangle.as_at)}" if triangle.dated else "")
    form = PatternFromTriangleForm(posted(request), initial={"name": line.name, "note": note})
    if form.is_valid():
        typed = form.cleaned_data
        with errors_beside(form, "kind"):
            fit = chain_ladder(triangle)
            pattern = run_off_pattern(fit) if typed["kind"] == "run_off" else development_pattern(fit)
            with errors_beside(form, "name"):
                saved = create_assumption(request.user, Assumption.Kind.PATTERN, typed["name"], pattern, typed["note"])
                messages.success(request, "The pattern is saved. Any line can now use it.")
                return redirect("assumptions:version", saved.pk)
    context = {"portfolio": line.portfolio, "line": line, "data": data, "form": form}
    return render(request, "books/pattern_from_triangle.html", context)
