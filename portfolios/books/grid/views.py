from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from portfolios.accounts.requests import Request
from portfolios.accounts.versions import NewerVersion
from portfolios.books.access import line_for, triangle_version_for
from portfolios.books.grid.exchanges import Paste, Save, diagonal_question, posted, read_paste
from portfolios.books.grid.sheets import Sheet
from portfolios.books.grid.tables import changes_since, set_table
from portfolios.books.models import DataVersion, Line
from portfolios.books.versions import last_imported, restore_data, save_again, save_data
from valuation.errors import Ambiguity, InputError
from valuation.periods import MOST_PERIODS
from valuation.reserving.triangle import Quantity


# Never cached, or Back from the results would show the grid as it was before its save.
@never_cache
@require_safe
def triangle(request: Request, pk: int) -> HttpResponse:
    line = line_for(request.user, pk)
    if line.source != Line.Source.TRIANGLE:
        return redirect("books:line", pk)
    current = line.current_data()
    kind = _kind(request, current.kind if current else DataVersion.Kind.PAID)
    shown = _page(line, kind, line.current(kind), editable=_is_open(line))
    return render(request, "books/grid/triangle.html", shown | {"whole_set": set_table(line)})


@require_safe
def triangle_version(request: Request, pk: int) -> HttpResponse:
    version = triangle_version_for(request.user, pk)
    line = version.line
    latest = line.latest(version.kind)
    shown = _page(line, DataVersion.Kind(version.kind), version, editable=False)
    extras = {"latest": latest, "restorable": _is_open(line) and version != line.current(version.kind)}
    return render(request, "books/grid/version.html", shown | extras)


@require_POST
def restore(request: Request, pk: int, based_on: int) -> HttpResponse:
    old = triangle_version_for(request.user, pk)
    _line_to_edit(request, old.line_id)
    try:
        new = restore_data(request.user, old, based_on)
    except NewerVersion as conflict:
        messages.error(request, str(conflict))
        return redirect("books:triangle_version", pk)
    messages.success(request, f"Version {old.number} is restored as version {new.number}.")
    return redirect(new.grid_address())


@require_POST
def save(request: Request, pk: int) -> HttpResponse:
    line = _line_to_edit(request, pk)
    try:
        sent, kind = posted(Save, _body(request)), _kind(request)
        typed, current = sent.sheet.triangle(kind.quantity), line.current(kind)
        stored = current.triangle() if current else None
        if not sent.diagonal_is_right and (question := diagonal_question(typed, stored)):
            return JsonResponse(question)
        if current and typed == stored and not sent.warnings:
            version = save_again(request.user, current, sent.based_on, sent.note)
        else:
            remarks: dict[str, Any] = {"note": sent.note, "warnings": sent.warnings}
            version = save_data(request.user, line, typed, based_on=sent.based_on, net=kind.is_net, **remarks)
    except NewerVersion as conflict:
        newer = {"number": conflict.newer.number, "url": reverse("books:triangle_version", args=[conflict.newer.pk])}
        return JsonResponse({"error": str(conflict), "newer": newer}, status=409)
    except InputError as error:
        return JsonResponse({"error": str(error)}, status=400)
    history = render_to_string("books/grid/history.html", _history(line, version.kind, version), request)
    whole_set = render_to_string("books/grid/set.html", {"whole_set": set_table(line)}, request)
    return JsonResponse({"number": version.number, "history": history, "set": whole_set})


@require_POST
def paste(request: Request, pk: int) -> HttpResponse:
    _line_to_edit(request, pk)
    try:
        return JsonResponse(read_paste(posted(Paste, _body(request)), _kind(request).quantity))
    except Ambiguity as doubt:
        return JsonResponse({"question": doubt.question, "option": doubt.option, "choices": [*doubt.choices.items()]})
    except InputError as error:
        return JsonResponse({"error": str(error)}, status=400)


def _kind(request: Request, default: str = DataVersion.Kind.PAID) -> DataVersion.Kind:
    kind = request.GET.get("kind", default)
    if kind not in DataVersion.TRIANGLES:
        raise Http404("A line has no such triangle.")
    return DataVersion.Kind(kind)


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


def _history(line: Line, kind: str, version: DataVersion | None) -> dict[str, Any]:
    versions = line.versions.filter(kind=kind).select_related("author").defer("document")
    previous = version and version.previous()
    changes = changes_since(previous, version.triangle()) if version and previous else None
    earlier = {"versions": versions, "changes": changes, "imported": version and last_imported(version)}
    return {"portfolio": line.portfolio, "line": line, "version": version} | earlier


def _empty_sheet(like: DataVersion | None, measure: Quantity) -> Sheet:
    return Sheet.of(like.triangle()).emptied(measure) if like else Sheet.blank(timezone.localdate(), measure)


def _page(line: Line, kind: DataVersion.Kind, version: DataVersion | None, *, editable: bool) -> dict[str, Any]:
    newest = dict(line.versions.order_by("number").values_list("kind", "number"))
    like = None if version else line.current_data()
    sheet = Sheet.of(version.triangle()) if version else _empty_sheet(like, kind.quantity)
    opening = {"sheet": sheet.model_dump(), "shaped": bool(like), "editable": editable}
    opening |= {"number": version.number if version else 0, "basedOn": newest.get(kind, 0)}
    shown = {"kind": kind, "kinds": DataVersion.TRIANGLES, "saved_kinds": newest}
    return _history(line, kind, version) | shown | {"opening": opening, "editable": editable}
