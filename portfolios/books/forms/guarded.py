"""Forms that save in place, with no version to count: one that was opened before a colleague's save is caught."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from portfolios.audit import trail
from valuation.documents import sha256


class GuardedForm(forms.Form):
    """The page draws `guard`, which always describes what is stored now, so that a second save goes ahead."""

    conflict = (
        "This was saved elsewhere while you were editing, so yours has not been saved. "
        "Open this page in another tab to see it, or save again to replace it."
    )

    def stored(self) -> Any:
        """What a save would replace."""
        return shown_in(self)

    def guard(self) -> str:
        return forms.HiddenInput().render("revision", self._revision())

    def full_clean(self) -> None:
        super().full_clean()
        if "revision" in self.data and self.data["revision"] != self._revision():
            self.add_error(None, self.conflict)

    def _revision(self) -> str:
        return sha256(repr(self.stored()))


def shown_in(*parts: forms.Form) -> dict[str, Any]:
    """What a browser would send of these forms if nothing were changed."""
    return {field.html_name: field.field.prepare_value(field.initial) for part in parts for field in part}


def saving_in_turn(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Of two posts at one moment, the second reads what the first has saved."""

    @wraps(view)
    def in_turn(request: HttpRequest, **address: Any) -> HttpResponse:
        with trail.writing() if request.POST else nullcontext():
            return view(request, **address)

    return in_turn
