from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.books.access import line_for, portfolio_for
from portfolios.books.grid.tables import triangle_table
from portfolios.books.models import DataVersion, Line, Portfolio
from portfolios.imports import services
from portfolios.imports.access import import_for
from portfolios.imports.excerpts import excerpt_rows
from portfolios.imports.forms.answers import AnswersForm
from portfolios.imports.forms.source import SourceForm
from portfolios.imports.forms.targets import TargetForm, TargetsForm
from portfolios.imports.memory import on_offer, worth_remembering
from portfolios.imports.models import Import
from portfolios.imports.saving import save_import
from portfolios.imports.tables import preview, restated_cells, restatements, warnings_of
from portfolios.pages.forms import errors_beside
from portfolios.uploads.services import PASTED, store
from valuation.formatting import listed


def new(request: Request, pk: int) -> HttpResponse:
    return _start(request, portfolio_for(request.user, pk, edit=True), None)


def new_for_line(request: Request, pk: int) -> HttpResponse:
    line = line_for(request.user, pk, edit=True)
    if line.archived or line.source != Line.Source.TRIANGLE:
        raise PermissionDenied("This line is archived, or does not take its best estimate from a triangle.")
    return _start(request, line.portfolio, line)


def _start(request: Request, portfolio: Portfolio, line: Line | None) -> HttpResponse:
    form = SourceForm(request.POST, request.FILES) if request.method == "POST" else _again(request, portfolio)
    if form.is_valid():
        with errors_beside(form, "file"):
            draft = services.start_import(request.user, portfolio, store(request.user, form.given), line)
            return redirect("imports:check", draft.pk)
    return render(request, "imports/new.html", {"portfolio": portfolio, "line": line, "form": form})


def _again(request: Request, portfolio: Portfolio) -> SourceForm:
    """An empty form, or one with the text of an earlier paste, for correcting."""
    pk = request.GET.get("again", "")
    pasted = portfolio.imports.filter(pk=pk, upload__name=PASTED).first() if pk.isdecimal() and len(pk) < 18 else None
    return SourceForm(initial={"text": bytes(pasted.upload.content).decode(errors="replace")} if pasted else None)


@never_cache
def check(request: Request, pk: int, place: int = 0) -> HttpResponse:
    """Shows what the file holds. A post answers the reader, turns to one of the findings, or saves them all."""
    draft = import_for(request.user, pk)
    shared = {"draft": draft, "portfolio": draft.portfolio, "line": draft.line}
    if draft.state == Import.State.SAVED:
        messages.info(request, f"{draft.upload} has already been imported.")
        return redirect("runs:latest", draft.portfolio_id)
    if draft.state == Import.State.READING:
        return render(request, "imports/reading.html", shared)
    if request.method == "POST" and "save" not in request.POST:
        TargetsForm(request.POST, draft).keep()
        if "apply" not in request.POST:
            return redirect(request.path)
        draft.refresh_from_db(fields=["typed", "note"])
    targets = TargetsForm(request.POST if "save" in request.POST else None, draft)
    row = _shown(targets, place)
    answers = AnswersForm(
        request.POST if "apply" in request.POST else None, draft, draft.whole if draft.extract else row.finding
    )
    if answers.is_valid():
        for_one = request.POST["apply"] == "one" and not draft.as_extract
        services.answer(draft, answers.answers(), row.finding.key if for_one else None)
        return redirect(reverse("imports:check", args=[pk, row.place] if for_one else [pk]))
    if targets.is_valid():
        with errors_beside(targets, None):
            return _save(request, draft, targets)
    shown = (
        {"targets": targets, "answers": answers}
        | _of_file(draft, targets)
        | _of_finding(row, bool(place) or not draft.extract)
    )
    return render(request, "imports/check.html", shared | shown)


def _shown(targets: TargetsForm, place: int) -> TargetForm:
    """The finding asked for, or else the first that needs the user, or else the first that is to be saved."""
    if 1 <= place <= len(targets.rows):
        return targets.rows[place - 1]
    return min(targets.rows, key=lambda row: _turn(row, row.finding.key in targets.left_out_before))


def _turn(row: TargetForm, left_out_before: bool) -> tuple[bool, ...]:
    asks = bool(row.finding.question) and not left_out_before
    return not asks, not row.finding.triangle, row.likely.left_out, not row.finding.question


def _of_file(draft: Import, form: TargetsForm) -> dict[str, Any]:
    earlier, comparison = on_offer(draft), form.comparison
    currencies = dict.fromkeys(each.finding.triangles.currency for each in comparison.targets if each.line is None)
    return {
        "pasted": draft.upload.name == PASTED,
        "earlier": earlier if earlier and any(worth_remembering(earlier.choices).model_dump().values()) else None,
        "preview": draft.extract and preview(draft.extract, form.targets, draft.portfolio.currency),
        "comparison": comparison,
        "foreign": [code for code in currencies if code not in ("", draft.portfolio.currency)],
        "compared": any(update.old for update in comparison.updates),
        "warnings": list(warnings_of(comparison)),
        "restatements": restatements(comparison),
        "restated_cells": restated_cells(comparison),
    }


def _of_finding(row: TargetForm, opened: bool) -> dict[str, Any]:
    finding, triangles = row.finding, row.likely.triangles if opened else {}
    titles = {
        kind: f"{kind.label} as it was read" if len(triangles) > 1 else "The triangle as it was read"
        for kind in triangles
    }
    return {
        "row": row,
        "opened": opened,
        "finding": finding,
        "triangle": finding.triangle,
        "as_read": [triangle_table(triangle, titles[kind]) for kind, triangle in triangles.items()],
        "source": finding.excerpt and excerpt_rows(finding.excerpt),
        "roles": finding.excerpt and set().union(*finding.excerpt.roles),
    }


def _save(request: Request, draft: Import, form: TargetsForm) -> HttpResponse:
    typed = form.cleaned_data
    versions = save_import(request.user, draft, form.targets, typed["note"], form.confirmed(), typed["seen"])
    lines = list(dict.fromkeys(version.line for version in versions))
    if not versions:
        messages.info(request, f"Nothing has changed: the portfolio already holds the figures in {draft.upload}.")
    elif len(versions) == 1:
        messages.success(request, f"Saved {lines[0]} ({versions[0].words}, version {versions[0].number}).")
    else:
        messages.success(request, f"Saved {listed([line.name for line in lines])}: {len(versions)} triangles.")
    if len(lines) == 1 and (draft.line or not draft.as_extract):
        return redirect(versions[0].grid_address())
    return redirect("books:line", draft.line.pk) if draft.line else _to_close(draft.portfolio, versions)


def _to_close(portfolio: Portfolio, versions: Sequence[DataVersion]) -> HttpResponse:
    """A restatement leads to the date that it restates."""
    restated = portfolio.valuations.filter(date__in={each.as_at for each in versions if each.restatement}).first()
    return redirect("close:valuation", restated.pk) if restated else redirect("runs:latest", portfolio.pk)


@require_POST
def recall(request: Request, pk: int, remember: bool) -> HttpResponse:
    draft = import_for(request.user, pk)
    if draft.state == Import.State.READ:
        TargetsForm(request.POST, draft).keep()
    services.recall(draft, on_offer(draft) if remember else None)
    return redirect("imports:check", pk)
