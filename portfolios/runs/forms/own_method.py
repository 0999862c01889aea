from typing import Any

from django import forms

from portfolios.assumptions.forms.fields import NameField
from portfolios.runs.models import Valuation
from valuation.margins.method import Method


class OwnMethodForm(forms.Form):
    """Copies a method under a name. `setting`, from a calibration, replaces its lever."""

    use_required_attribute = False

    title = NameField(label="Name")
    like = forms.ChoiceField(label="Starts as a copy of")
    setting = forms.FloatField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, valuation: Valuation) -> None:
        super().__init__(data)
        self.methods = valuation.every_method()
        self.fields["like"].choices = {key: method.label for key, method in self.methods.items()}  # type: ignore[attr-defined]

    def method(self) -> Method:
        typed = self.cleaned_data
        like = self.methods[typed["like"]]
        lever = {like.lever: typed["setting"]} if typed["setting"] is not None and like.lever else {}
        return like.changed(title=typed["title"], **lever)
