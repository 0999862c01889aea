"""Form fields for figures, and the way in which every form is drawn."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from valuation.errors import InputError
from valuation.reading.typed import typed_number, typed_percentage


class Renderer(TemplatesSetting):
    form_template_name = "pages/form.html"
    field_template_name = "pages/field.html"


class NumberField(forms.Field):
    """A text field, since a browser's number field drops what it cannot read."""

    suffix = ""
    scale = 1
    read = staticmethod(typed_number)

    def __init__(
        self, *, least: float | None = None, above: float | None = None, most: float | None = None, **options: Any
    ) -> None:
        super().__init__(**options)
        self.least, self.above, self.most = least, above, most

    def widget_attrs(self, widget: forms.Widget) -> dict[str, str]:
        return {"class": "figure", "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        return f"{(Decimal(repr(value)) * self.scale).normalize():f}" if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        try:
            return self.read(str(value))
        except InputError as error:
            raise forms.ValidationError(str(error)) from error

    def validate(self, value: float | None) -> None:
        super().validate(value)
        if value is None:
            return
        if self.above is not None and value <= self.above:
            raise self._out_of_range("above", self.above)
        if self.least is not None and value < self.least:
            raise self._out_of_range("at least", self.least)
        if self.most is not None and value > self.most:
            raise self._out_of_range("at most", self.most)

    def _out_of_range(self, side: str, limit: float) -> forms.ValidationError:
        return forms.ValidationError(f"This must be {side} {self.prepare_value(limit).replace('-', '−')}{self.suffix}.")


class PercentField(NumberField):
    """Typed and shown as a percentage; its value and its limits are decimals."""

    suffix = "%"
    scale = 100
    read = staticmethod(typed_percentage)


class DateField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date", "min": "1900-01-01", "max": "2999-12-31"}, format="%Y-%m-%d")
    input_formats = ["%Y-%m-%d"]

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1900 <= value.year <= 2999:
            raise forms.ValidationError("The year must be from 1900 to 2999.")


@contextmanager
def errors_beside(form: forms.BaseForm, field: str | None) -> Iterator[None]:
    """Show what the library or a service refuses beside the field that caused it."""
    try:
        yield
    except InputError as error:
        form.add_error(field, str(error))
