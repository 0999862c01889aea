from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from portfolios.accounts.models import User
from portfolios.accounts.requests import Request
from portfolios.audit.models import Entry
from portfolios.audit.reading import exports
from portfolios.audit.reading.filters import FilterForm
from portfolios.audit.reading.words import NOBODY, action_in_words, cells_changed, changes_in
from portfolios.books.access import portfolio_for
from portfolios.books.models import Portfolio

_ENTRIES_ON_A_PAGE = 50
_MOST_UNFOLDED = 7
_MOST_CELLS = 300


@require_safe
def portfolio_trail(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk)
    entries = Entry.objects.filter(portfolio=pk)
    return _page(request, "audit/portfolio_trail.html", entries, {pk: portfolio.name}, portfolio=portfolio)


@require_safe
def whole_trail(request: Request) -> HttpResponse:
    names = dict(Portfolio.objects.visible_to(request.user).values_list("pk", "name"))
    return _page(request, "audit/whole_trail.html", entries_seen_by(request.user), names)


def entries_seen_by(user: User) -> QuerySet[Entry]:
    shared = Q(portfolio=None) if user.is_superuser else Q(portfolio=None, action__startswith="assumption.")
    return Entry.objects.filter(Q(portfolio__in=user.memberships.values("portfolio")) | shared)


def _page(
    request: Request, template: str, entries: QuerySet[Entry], names: dict[Any, str], **context: Any
) -> HttpResponse:
    form = FilterForm(request.GET, entries)
    found, export = form.found(), request.GET.get("export")
    if form.is_valid() and export == "csv":
        return exports.csv_file(found.iterator(), names)
    if form.is_valid() and export == "json":
        return exports.json_file(found.iterator())
    page = Paginator(found.reverse(), _ENTRIES_ON_A_PAGE).get_page(request.GET.get("page"))
    rows = [_row(entry, names.get(entry.portfolio, "")) for entry in page]
    return render(request, template, {"form": form, "page": page, "rows": rows, **context})


def _row(entry: Entry, portfolio: str) -> dict[str, Any]:
    changes, cells = changes_in(entry), cells_changed(entry)
    return {
        "entry": entry,
        "by": entry.by or NOBODY,
        "action": action_in_words(entry.action),
        "portfolio": portfolio,
        "changes": changes,
        "folded": bool(cells) or (len(changes) > _MOST_UNFOLDED and not entry.action.startswith("submission.")),
        "cells": cells[:_MOST_UNFOLDED],
        "more_cells": cells[_MOST_UNFOLDED:_MOST_CELLS],
        "cells_left_out": len(cells[_MOST_CELLS:]),
    }
