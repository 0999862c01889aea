from typing import Any

from django import forms

from valuation.reserving.places import Place
from valuation.reserving.triangle import Triangle

MOST_PAGES = 100_000
BASES = {"cumulative": "Cumulative", "incremental": "Incremental"}


class PlaceForm(forms.Form):
    origin = forms.ChoiceField(error_messages={"invalid_choice": "This version has no origin “%(value).60s”."})
    age = forms.TypedChoiceField(
        label="Age in months", coerce=int, error_messages={"invalid_choice": "This version has no age “%(value).60s”."}
    )
    basis = forms.ChoiceField(label="Amount", choices=BASES, required=False)
    page = forms.IntegerField(min_value=1, max_value=MOST_PAGES, required=False)

    def __init__(self, data: Any, triangle: Triangle) -> None:
        super().__init__(data)
        for name, values in (("origin", triangle.origins), ("age", triangle.ages)):
            self.fields[name].choices = [(value, value) for value in values]  # type: ignore[attr-defined]

    def place(self) -> Place:
        chosen = self.cleaned_data
        return Place(origin=chosen["origin"], age=chosen["age"], basis=chosen["basis"] or "cumulative")
