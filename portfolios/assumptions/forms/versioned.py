"""What every form that adds a version shares."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from math import isclose
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, QueryDict
from django.urls import reverse
from django.utils.html import format_html

from portfolios.accounts.requests import Request
from portfolios.accounts.versions import NewerVersion, Version
from portfolios.assumptions.forms.fields import NoteField
from portfolios.uploads.models import Upload
from valuation.reading.results import Remarks


class VersionForm(forms.Form):
    """`remarks` collects what the reader inferred, and `kept` is the file that the figures came from.

    `version_page` names the page that shows a version.
    """

    data: dict[str, Any]
    use_required_attribute = False

    version_page: str

    note = NoteField()
    based_on = forms.IntegerField(widget=forms.HiddenInput, min_value=0, initial=0)

    def __init__(self, request: Request, initial: dict[str, Any]) -> None:
        bound = request.method == "POST"
        super().__init__(request.POST.dict() if bound else None, request.FILES if bound else None, initial=initial)
        self.data = dict(self.data)
        self.remarks = Remarks()
        self.kept: Upload | None = None
        self.held = self.previewing = "preview" in self.data or "remove" in self.data

    def ready(self) -> bool:
        """Whether the figures are to be saved now."""
        valid = self.is_valid()
        if self.held and "name" in self.fields and not self["name"].data:
            self.errors.pop("name", None)
        return valid and not self.held

    def untouched(self, *names: str) -> bool:
        """Whether these fields hold what the form opened with, so that the stored figures need no second reading."""
        return all(
            name in self.initial and str(self[name].data).splitlines() == str(self.initial[name]).splitlines()
            for name in names
        )

    @contextmanager
    def catching_newer(self) -> Iterator[None]:
        """Keep what was typed, point to the colleague's version, and let a second save go ahead."""
        try:
            yield
        except NewerVersion as error:
            advice = '{} <a href="{}" target="_blank">Open theirs in a new tab</a>, or save again to supersede it.'
            self.add_error(None, format_html(advice, error, reverse(self.version_page, args=[error.newer.pk])))
            self.data["based_on"] = error.newer.number

    def announce(self, request: HttpRequest, version: Version) -> None:
        messages.success(request, f"Saved as version {version.number}.")
        if self.data.get("seen"):
            return
        if self.remarks.notes:
            messages.info(request, " ".join(self.remarks.notes))
        for warning in self.remarks.warnings:
            messages.warning(request, warning)


def in_full(value: float, scale: int = 1) -> str:
    """Every digit of a figure, for a list that will be read again."""
    return f"{(Decimal(repr(value)) * scale).normalize():zf}"


def as_stored(read: tuple[float, ...], stored: tuple[float, ...]) -> tuple[float, ...]:
    """The stored figures, if reading them again has only rounded them, so that it makes no new version."""
    same = len(read) == len(stored) and all(
        isclose(*pair, rel_tol=1e-13, abs_tol=1e-13) for pair in zip(read, stored, strict=True)
    )
    return stored if same else read


def posted(request: HttpRequest) -> QueryDict | None:
    """What binds a form. `request.POST or None` would take a post with no fields for a first visit."""
    return request.POST if request.method == "POST" else None
