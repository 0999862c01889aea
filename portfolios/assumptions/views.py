from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from portfolios.accounts.requests import Request
from portfolios.assumptions import services
from portfolios.assumptions.exhibits import exhibit_of
from portfolios.assumptions.forms.figures import FORMS, AssumptionForm
from portfolios.assumptions.forms.versioned import posted
from portfolios.assumptions.models import Assumption, AssumptionVersion
from portfolios.assumptions.selectors import newer_than, newest_versions
from portfolios.pages.forms import errors_beside

_SECTIONS = (
    (Assumption.Kind.PATTERN, "Payment patterns", "When an amount is paid, for a line that has no triangle."),
    (Assumption.Kind.CURVE, "Yield curves", "The risk-free rates at which a valuation discounts."),
    (
        Assumption.Kind.COMPANY,
        "Reference companies",
        "The notional acquirer: its capital and the return that it needs.",
    ),
)


def index(request: Request) -> HttpResponse:
    sections = [
        {"kind": kind, "title": title, "purpose": purpose, "rows": _summarised(kind)}
        for kind, title, purpose in _SECTIONS
    ]
    return render(request, "assumptions/index.html", {"sections": sections})


def _summarised(kind: str) -> list[tuple[AssumptionVersion, str]]:
    return [(version, exhibit_of(version).summary) for version in newest_versions(kind)]


def version(request: Request, pk: int) -> HttpResponse:
    shown = get_object_or_404(AssumptionVersion, pk=pk)
    context = {
        "version": shown,
        "assumption": shown.assumption,
        "newer": newer_than(shown),
        "versions": shown.assumption.versions.select_related("author"),
        "exhibit": exhibit_of(shown),
    }
    return render(request, "assumptions/version.html", context)


def new(request: Request, kind: str) -> HttpResponse:
    services.require_may_create(request.user)
    return _create(request, kind, FORMS[kind](posted(request), None), f"New {Assumption.Kind(kind).label.lower()}")


def copy(request: Request, pk: int) -> HttpResponse:
    services.require_may_create(request.user)
    original = get_object_or_404(AssumptionVersion, pk=pk)
    kind, name = original.assumption.kind, f"Copy of {original.assumption}"[:120]
    form = FORMS[kind](posted(request), original, name=name, note=f"Copied from {original}")
    return _create(request, kind, form, f"Copy {original.assumption}")


def revise(request: Request, pk: int) -> HttpResponse:
    """The form opens with the figures of version `pk`, so revising an old version brings its figures back."""
    services.require_may_create(request.user)
    original = get_object_or_404(AssumptionVersion, pk=pk)
    assumption = original.assumption
    services.require_revisable(assumption)
    form = FORMS[assumption.kind](posted(request), original, based_on=(newer_than(original) or original).number)
    del form.fields["name"]
    if form.is_valid():
        with form.catching_newer():
            typed = {name: form.cleaned_data[name] for name in ("based_on", "note")}
            return _saved(request, form, services.revise_assumption(request.user, assumption, form.figures, **typed))
    return _form_page(request, assumption.kind, form, title=f"Revise {assumption}", newer=newer_than(original))


def _create(request: Request, kind: str, form: AssumptionForm, title: str) -> HttpResponse:
    if form.is_valid():
        with errors_beside(form, "name"):
            name, note = form.cleaned_data["name"], form.cleaned_data["note"]
            return _saved(request, form, services.create_assumption(request.user, kind, name, form.figures, note))
    return _form_page(request, kind, form, title=title)


def _saved(request: Request, form: AssumptionForm, saved: AssumptionVersion) -> HttpResponse:
    form.announce(request, saved)
    return redirect("assumptions:version", saved.pk)


def _form_page(request: Request, kind: str, form: AssumptionForm, **context: Any) -> HttpResponse:
    return render(request, f"assumptions/{kind}_form.html", {"form": form, **context})
