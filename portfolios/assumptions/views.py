from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.assumptions import services
from portfolios.assumptions.exhibits import exhibit_of, figures_exhibit
from portfolios.assumptions.forms.curves import CurveForm
from portfolios.assumptions.forms.figures import AssumptionForm, CompanyForm, PatternForm
from portfolios.assumptions.forms.name import NameForm
from portfolios.assumptions.forms.versioned import posted
from portfolios.assumptions.models import Assumption, AssumptionVersion
from portfolios.assumptions.selectors import newer_than, newest_versions
from portfolios.pages.forms import errors_beside
from portfolios.uploads.services import attachment

_FORMS: dict[str, type[AssumptionForm]] = {"pattern": PatternForm, "curve": CurveForm, "company": CompanyForm}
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
    retired = [
        version for kind in Assumption.Kind for version in newest_versions(kind).filter(assumption__retired=True)
    ]
    return render(request, "assumptions/index.html", {"sections": sections, "retired": retired})


def _summarised(kind: str) -> list[tuple[AssumptionVersion, str]]:
    return [
        (version, exhibit_of(version).summary) for version in newest_versions(kind).filter(assumption__retired=False)
    ]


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


def original_file(request: Request, pk: int) -> HttpResponse:
    upload = get_object_or_404(AssumptionVersion, pk=pk).upload
    if upload is None:
        raise Http404
    return attachment(upload)


def new(request: Request, kind: str) -> HttpResponse:
    services.require_may_create(request.user)
    return _create(request, kind, _FORMS[kind](request, None), f"New {Assumption.Kind(kind).label.lower()}")


def copy(request: Request, pk: int) -> HttpResponse:
    services.require_may_create(request.user)
    original = get_object_or_404(AssumptionVersion, pk=pk)
    kind, name = original.assumption.kind, f"Copy of {original.assumption}"[:120]
    form = _FORMS[kind](request, original, name=name, note=f"Copied from {original}")
    return _create(request, kind, form, f"Copy {original.assumption}")


def revise(request: Request, pk: int) -> HttpResponse:
    """The form opens with the figures of version `pk`, so revising an old version brings its figures back."""
    services.require_may_create(request.user)
    original = get_object_or_404(AssumptionVersion, pk=pk)
    assumption = original.assumption
    services.require_revisable(assumption)
    form = _FORMS[assumption.kind](request, original, based_on=(newer_than(original) or original).number)
    del form.fields["name"]
    if form.ready():
        with form.catching_newer():
            typed: dict[str, Any] = {name: form.cleaned_data[name] for name in ("based_on", "note")}
            typed["upload"] = form.kept
            saved = services.revise_assumption(request.user, assumption, form.figures, **typed)
            if saved.number > typed["based_on"]:
                return _saved(request, form, saved)
            messages.info(request, f"Nothing has changed, so version {saved.number} stands and none was added.")
            return redirect("assumptions:version", saved.pk)
    return _form_page(request, assumption.kind, form, title=f"Revise {assumption}", newer=newer_than(original))


def rename(request: Request, pk: int) -> HttpResponse:
    services.require_may_create(request.user)
    shown = get_object_or_404(AssumptionVersion, pk=pk)
    services.require_not_built_in(shown.assumption)
    form = NameForm(posted(request), initial={"name": shown.assumption.name})
    if form.is_valid():
        with errors_beside(form, "name"):
            services.rename_assumption(request.user, shown.assumption, form.cleaned_data["name"])
            messages.success(request, f"It is now called “{shown.assumption}”.")
            return redirect("assumptions:version", pk)
    return render(request, "assumptions/rename.html", {"form": form, "version": shown})


@require_POST
def set_retired(request: Request, pk: int, retired: bool) -> HttpResponse:
    services.require_may_create(request.user)
    assumption = get_object_or_404(AssumptionVersion, pk=pk).assumption
    services.set_assumption_retired(request.user, assumption, retired)
    messages.success(request, f"“{assumption}” is {'retired' if retired else 'restored'}.")
    return redirect("assumptions:version", pk)


def _create(request: Request, kind: str, form: AssumptionForm, title: str) -> HttpResponse:
    if form.ready():
        with errors_beside(form, "name"):
            name, note = form.cleaned_data["name"], form.cleaned_data["note"]
            saved = services.create_assumption(request.user, kind, name, form.figures, note, form.kept)
            return _saved(request, form, saved)
    return _form_page(request, kind, form, title=title)


def _saved(request: Request, form: AssumptionForm, saved: AssumptionVersion) -> HttpResponse:
    form.announce(request, saved)
    if way_back := _way_back(request):
        messages.info(request, f"“{saved.assumption}” can now be chosen. This page is not saved yet.")
        return redirect(f"{way_back}{saved.pk}")
    return redirect("assumptions:version", saved.pk)


def _way_back(request: Request) -> str:
    """To the form that sent the user here, if one did. `static/assumptions/detour.js` reads the ending."""
    page = request.GET.get("next", "")
    return f"{page}#added=" if page.startswith("/") and url_has_allowed_host_and_scheme(page, None) else ""


def _form_page(request: Request, kind: str, form: AssumptionForm, **context: Any) -> HttpResponse:
    preview = figures_exhibit(form.figures) if hasattr(form, "figures") else None
    context |= {"form": form, "preview": preview, "way_back": _way_back(request)}
    return render(request, f"assumptions/{kind}_form.html", context)
