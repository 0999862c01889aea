"""A form for a method's parameters, made from the method's own fields."""

from typing import Any

from django import forms
from pydantic.fields import FieldInfo

from portfolios.pages.forms import NumberField, PercentField
from valuation.margins.method import Method, limits_of


class ParametersForm(forms.Form):
    def __init__(self, data: Any, method: type[Method], chosen: dict[str, Any]) -> None:
        super().__init__(data, prefix=method.key, initial=dict(method.model_validate(chosen)))
        self.method = method
        self.fields.update({name: _field(about) for name, about in method.model_fields.items()})


def _field(about: FieldInfo) -> forms.Field:
    kind, least, most = limits_of(about)
    options: dict[str, Any] = {
        "label": about.title,
        "help_text": about.description,
        "required": about.default is not None,
    }
    if kind == "count":
        widget = forms.TextInput({"class": "figure", "inputmode": "numeric"})
        return forms.IntegerField(min_value=int(least), max_value=int(most), widget=widget, **options)
    return (PercentField if kind in ("rate", "percent") else NumberField)(least=least, most=most, **options)
