from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from portfolios.accounts.requests import Request
from portfolios.accounts.versions import NewerVersion
from portfolios.books.access import line_for
from portfolios.books.grid.exchanges import Paste, Save, posted, read_paste
from portfolios.books.grid.sheets import Sheet
from portfolios.books.models import DataVersion, Line
from portfolios.books.versions import save_data
from valuation.errors import Ambiguity, InputError
from valuation.periods import MOST_PERIODS

PAID = DataVersion.Kind.PAID


# Never cached, or Back from the results would show the grid as it was before its save.
@never_cache
@require_safe
def triangle(request: Request, pk: int) -> HttpResponse:
    line = line_for(request.user, pk)
    if line.source != Line.Source.TRIANGLE:
        return redirect("books:line", pk)
    return render(request, "books/grid/triangle.html", _page(line, line.latest(PAID), editable=_is_open(line)))


@require_safe
def triangle_version(request: Request, pk: int) -> HttpResponse:
    version = get_object_or_404(DataVersion, pk=pk, kind=PAID)
    line = line_for(request.user, version.line_id)
    latest = line.latest(PAID)
    extras = {"latest": latest, "restorable": _is_open(line) and version != latest}
    return render(request, "books/grid/version.html", _page(line, version, editable=False) | extras)


@require_POST
def restore(request: Request, pk: int, based_on: int) -> HttpResponse:
    old = get_object_or_404(DataVersion, pk=pk, kind=PAID)
    line = _line_to_edit(request, old.line_id)
    note = f"Restored from version {old.number}"
    try:
        new = save_data(request.user, line, old.triangle(), based_on=based_on, note=note, warnings=old.warnings)
    except NewerVersion as conflict:
        messages.error(request, str(conflict))
        return redirect("books:triangle_version", pk)
    messages.success(request, f"Version {old.number} is restored as version {new.number}.")
    return redirect("books:triangle", line.pk)


@require_POST
def save(request: Request, pk: int) -> HttpResponse:
    line = _line_to_edit(request, pk)
    try:
        sent = posted(Save, _body(request))
        paid = sent.sheet.paid_triangle()
        version = save_data(request.user, line, paid, based_on=sent.based_on, note=sent.note, warnings=sent.warnings)
    except NewerVersion as conflict:
        newer = {"number": conflict.newer.number, "url": reverse("books:triangle_version", args=[conflict.newer.pk])}
        return JsonResponse({"error": str(conflict), "newer": newer}, status=409)
    except InputError as error:
        return JsonResponse({"error": str(error)}, status=400)
    history = render_to_string("books/grid/history.html", _history(line, version), request)
    return JsonResponse({"number": version.number, "history": history})


@require_POST
def paste(request: Request, pk: int) -> HttpResponse:
    _line_to_edit(request, pk)
    try:
        return JsonResponse(read_paste(posted(Paste, _body(request))))
    except Ambiguity as doubt:
        return JsonResponse({"question": doubt.question, "option": doubt.option, "choices": [*doubt.choices.items()]})
    except InputError as error:
        return JsonResponse({"error": str(error)}, status=400)


def _body(request: Request) -> bytes:
    try:
        return request.body
    except RequestDataTooBig as error:
        raise InputError(f"That is too much: the grid holds {MOST_PERIODS} origins by {MOST_PERIODS} ages.") from error


def _is_open(line: Line) -> bool:
    return line.portfolio.editable and not line.archived and line.source == Line.Source.TRIANGLE


def _line_to_edit(request: Request, pk: int) -> Line:
    line = line_for(request.user, pk, edit=True)
    if not _is_open(line):
        raise PermissionDenied("This line is archived, or no longer takes its best estimate from a triangle.")
    return line


def _history(line: Line, version: DataVersion | None) -> dict[str, Any]:
    versions = line.versions.filter(kind=PAID).select_related("author").defer("document")
    return {"portfolio": line.portfolio, "line": line, "version": version, "versions": versions}


def _page(line: Line, version: DataVersion | None, *, editable: bool) -> dict[str, Any]:
    sheet = Sheet.of(version.triangle()) if version else Sheet.blank(timezone.localdate())
    opening = {"sheet": sheet.model_dump(), "number": version.number if version else 0, "editable": editable}
    return _history(line, version) | {"opening": opening, "editable": editable}
