"""Fields that the forms of other apps share with those of the assumptions."""

from typing import Any

from django import forms
from django.db.models import Q

from portfolios.assumptions.models import Assumption, AssumptionVersion
from portfolios.assumptions.selectors import versions_of


class VersionField(forms.ModelChoiceField):
    """Offers the newest version of each assumption of a kind that is not retired, and the version that is chosen now.

    The form's initial value says which that is, so pass `initial` to a bound form too.
    """

    def __init__(self, kind: str, **options: Any) -> None:
        self.kind, self.noun = kind, Assumption.Kind(kind).label.lower()
        options.setdefault("empty_label", None)
        super().__init__(versions_of(kind), **options)

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        chosen = self.prepare_value(form.get_initial_for_field(self, field_name))
        self.queryset = versions_of(self.kind).filter(
            Q(superseded=False, assumption__retired=False) | Q(pk__in=self._kept(form, field_name, chosen))
        )
        return super().get_bound_field(form, field_name)

    def _kept(self, form: forms.BaseForm, field_name: str, chosen: Any) -> list[int]:
        """A version that was the newest when the page was opened stays valid if a colleague revises it meanwhile."""
        posted = form.data.get(form.add_prefix(field_name))
        return [int(pk) for pk in map(str, (chosen, posted)) if pk.isdecimal() and len(pk) < 18]

    def label_from_instance(self, version: AssumptionVersion) -> str:
        if version.assumption.retired:
            return f"{version} (retired)"
        if getattr(version, "superseded", False):
            return f"{version} (superseded)"
        return version.assumption.name if version.assumption.built_in else str(version)


class NameField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=120, **options)

    def to_python(self, value: Any) -> str:
        return " ".join((super().to_python(value) or "").split())


class NoteField(forms.CharField):
    def __init__(self) -> None:
        super().__init__(label="Note on this version (optional)", max_length=200, required=False)


class ListField(forms.CharField):
    """Rows that are typed or pasted. They are not stripped, since an empty first cell has its meaning."""

    def __init__(self, *, rows: int = 10, example: str = "", **options: Any) -> None:
        widget = forms.Textarea({"rows": rows, "spellcheck": "false", "placeholder": example})
        super().__init__(widget=widget, strip=False, **options)

    def validate(self, value: str) -> None:
        super().validate(value.strip())


class CurrencyField(forms.RegexField):
    default_error_messages = {"invalid": "Give the currency's three letters, such as GBP, EUR or USD."}

    def __init__(self, **options: Any) -> None:
        super().__init__(r"\A[A-Z]{3}\Z", strip=True, widget=forms.TextInput({"style": "width: 130px"}), **options)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").upper()


class GrainField(forms.ChoiceField):
    def __init__(self) -> None:
        grains = [("year", "A year"), ("half", "Half a year"), ("quarter", "A quarter"), ("month", "A month")]
        super().__init__(label="Each row covers", choices=grains, initial="year")


class PatternKindField(forms.ChoiceField):
    def __init__(self, initial: str) -> None:
        kinds = [
            ("run_off", "Run-off: shares of today's reserve, counted from the valuation date"),
            ("development", "Development: shares of an origin's ultimate, counted from its start"),
        ]
        super().__init__(label="Kind of pattern", choices=kinds, initial=initial, widget=forms.RadioSelect)
