"""A form for a method's parameters, made from the method's own fields."""

from typing import Any

from django import forms
from pydantic.fields import FieldInfo

from portfolios.pages.forms import CountField, NumberField, PercentField, RateField, errors_beside
from valuation.margins.method import Method, limits_of

_FIELDS = {"count": CountField, "rate": RateField, "percent": PercentField}


class ParametersForm(forms.Form):
    use_required_attribute = False

    def __init__(self, data: Any, key: str, method: Method) -> None:
        super().__init__(data, prefix=key, initial=dict(method))
        self.key, self.method = key, method
        self.fields.update({name: parameter_field(about) for name, about in method.parameters().items()})
        if method.title:
            self.fields["remove"] = forms.BooleanField(label="Remove this method", required=False)

    def clean(self) -> None:
        if not self.errors:
            with errors_beside(self, None):
                self.chosen()

    def chosen(self) -> Method:
        return self.method.changed(**{name: self.cleaned_data[name] for name in self.method.parameters()})

    def first(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in (self.method.lever, "remove")]

    def rest(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in (self.method.lever, "remove")]


def parameter_field(about: FieldInfo) -> forms.Field:
    kind, least, most = limits_of(about)
    words: dict[str, Any] = {"label": about.title, "help_text": about.description}
    return _FIELDS.get(kind, NumberField)(least=least, most=most, required=about.default is not None, **words)
