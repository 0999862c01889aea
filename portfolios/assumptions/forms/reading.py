"""Forms whose figures are typed, pasted or uploaded, and go through the reader."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django import forms

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import VersionForm
from portfolios.pages.forms import errors_beside
from portfolios.uploads.models import Upload
from portfolios.uploads.services import store
from valuation.documents import sha256
from valuation.errors import Ambiguity
from valuation.reading.options import ReadingOptions

_OPTIONS = {
    "sheet": "Sheet",
    "curve_name": "Curve",
    "value_column": "Series",
    "curve_issuer": "Whose rates they are",
    "curve_date": "Date of the rates",
    "date_order": "Order of day and month",
    "term_unit": "Unit of the terms",
    "rate_unit": "Kind of figure",
    "basis": "Cumulative or incremental",
    "decimal": "Decimal mark",
}
_MARKS = {"point": "A point, as in 1,234.5", "comma": "A comma, as in 1.234,5"}
_MOST_RADIOS = 6


class ReadingForm(VersionForm):
    """A file is stored at once and travels by its id, so that no question or fault loses it.

    `seen` marks the figures that the page last showed, and `answered_for` the content that the answers belong to.
    """

    file = forms.FileField(
        label="Or upload a file",
        required=False,
        widget=forms.FileInput({"data-previews": True}),
        help_text="A workbook, CSV or text file. It is kept with the version.",
    )
    upload = forms.CharField(widget=forms.HiddenInput, required=False)
    answered_for = forms.CharField(widget=forms.HiddenInput, required=False)
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, request: Request, initial: dict[str, Any]) -> None:
        super().__init__(request, initial)
        self.user = request.user
        self.attached: Upload | None = None
        self.question = ""
        self._seen = self.data.pop("seen", "")
        self._answers: dict[str, str] = {}

    def clean_file(self) -> None:
        posted = str(self.data.get("upload", ""))
        if self.cleaned_data["file"] and "remove" not in self.data:
            with errors_beside(self, "file"):
                self.attached = store(self.user, self.cleaned_data["file"])
        elif posted and "remove" not in self.data:
            pk = int(posted) if posted.isdecimal() and len(posted) < 18 else None
            self.attached = Upload.objects.filter(pk=pk, uploaded_by=self.user).first() if pk else None
            if not self.attached:
                self.add_error("file", "The file is no longer here. Choose it again.")
        if self.attached:
            self["file"].label = "Use another file"
        self.data["upload"] = self.attached.pk if self.attached else ""

    def readable(self, field: str) -> bool:
        if self.attached:
            self.errors.pop(field, None)
        return not self.has_error("file") and not self.has_error(field)

    def unchanged(self, field: str) -> bool:
        return not self.attached and not self.has_error("file") and self.untouched(field)

    @contextmanager
    def reading(self, field: str) -> Iterator[None]:
        """Faults go beside `field`, or the file. What can be read in several ways becomes a question."""
        with errors_beside(self, "file" if self.attached else field):
            try:
                yield
            except Ambiguity as ambiguity:
                self._ask(ambiguity)
            finally:
                self._offer_controls()
            for option in self._answers.keys() - self.fields.keys():
                hidden = forms.CharField(widget=forms.HiddenInput)
                self.fields[option] = _choice(_OPTIONS[option], _MARKS, forms.Select) if option == "decimal" else hidden

    def given(self, field: str) -> tuple[bytes | str, ReadingOptions]:
        """What to read, and the user's answers about it."""
        text = self.cleaned_data.get(field, "")
        mark = self.attached.sha256 if self.attached else "typed"
        if self.data.get("answered_for") in (None, "", mark):
            self._answers = {option: self.data[option] for option in _OPTIONS if self.data.get(option)}
        self.data |= dict.fromkeys(_OPTIONS, "") | self._answers | {"answered_for": mark}
        self.kept = self.attached
        return bytes(self.attached.content) if self.attached else text, ReadingOptions.checked(**self._answers)

    def hold_until_seen(self, figures: object) -> None:
        mark = sha256(repr(figures))
        self.held |= self._seen != mark
        self.data["seen"] = mark

    def inferences(self) -> list[tuple[str, forms.BoundField | None]]:
        return [
            (each.text, self[each.option] if each.option in self.fields and each.option != self.question else None)
            for each in self.remarks.inferences()
        ]

    def carried(self) -> list[forms.BoundField]:
        """Earlier answers that belong to no inference on the page."""
        shown = {self.question, *(each.option for each in self.remarks.inferences())}
        return [self[option] for option in self._answers if option in self.fields and option not in shown]

    def asked(self) -> forms.BoundField | None:
        return self[self.question] if self.question else None

    def _ask(self, ambiguity: Ambiguity) -> None:
        few = len(ambiguity.choices) <= _MOST_RADIOS
        choices = ambiguity.choices if few else {"": "Choose one"} | ambiguity.choices
        widget = forms.RadioSelect if few else forms.Select
        self.fields[ambiguity.option] = _choice(ambiguity.question, choices, widget)
        self.question, self.held = ambiguity.option, True

    def _offer_controls(self) -> None:
        """What the reader took by itself is posted as no answer, so that it is worked out afresh on another sheet."""
        for each in self.remarks.inferences():
            if each.option in _OPTIONS and each.option not in self.fields:
                inferred = None if each.option in self._answers else each.value
                if not inferred:
                    self.data[each.option] = each.value
                choices = {"" if value == inferred else value: words for value, words in each.choices.items()}
                self.fields[each.option] = _choice(_OPTIONS[each.option], choices, forms.Select)


def _choice(label: str, choices: Mapping[str, str], widget: type[forms.Widget]) -> forms.ChoiceField:
    attributes = {"data-previews": True, "aria-label": label} if widget is forms.Select else {}
    return forms.ChoiceField(label=label, choices=list(choices.items()), required=False, widget=widget(attributes))
