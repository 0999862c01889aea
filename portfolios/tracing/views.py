from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from portfolios.accounts.requests import Request
from portfolios.books.access import triangle_version_for
from portfolios.tracing.forms import PlaceForm
from portfolios.tracing.lineage import Held
from portfolios.tracing.sources import source_of
from portfolios.tracing.tables import cited_cells, decimals_for_cells, latest_amounts
from valuation.reading.tracing.trace import PAGE


@never_cache
@require_safe
def source(request: Request, pk: int) -> HttpResponse:
    """Of the amount that the query names. Without one, it offers each origin's latest."""
    version = triangle_version_for(request.user, pk)
    triangle = version.triangle()
    form = PlaceForm(request.GET if {"origin", "age"} & set(request.GET) else None, triangle)
    shown = {"portfolio": version.line.portfolio, "line": version.line, "version": version, "form": form}
    if not form.is_valid():
        return render(request, "tracing/source.html", shown | {"latest": latest_amounts(version, triangle)})
    found = _found(Held(version, triangle, form.place()), form.cleaned_data["page"] or 1)
    return render(request, "tracing/source.html", shown | found)


def _found(asked: Held, page: int) -> dict[str, Any]:
    source = source_of(asked, page)
    trace = source.answer.trace if source.answer else None
    shown = {"source": source, "trace": trace, "decimals": (decimals := decimals_for_cells(trace, asked.triangle))}
    if not trace or not trace.count:
        return shown
    page = trace.skipped // PAGE + 1
    beside = {"previous_page": page - 1, "next_page": page + 1 if page * PAGE < trace.count else 0}
    return shown | beside | {"cells": cited_cells(trace, decimals)}


@never_cache
@require_safe
def source_in_brief(request: Request, pk: int) -> HttpResponse:
    version = triangle_version_for(request.user, pk)
    form = PlaceForm(request.GET, triangle := version.triangle())
    if not form.is_valid():
        return JsonResponse({"error": "This version has no such origin and age."}, status=400)
    return JsonResponse({"text": source_of(Held(version, triangle, form.place()), in_passing=True).in_words})
