"""Form fields for figures, and the way in which every form is drawn."""

import re
from collections.abc import Iterator, Mapping, Sequence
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


class NumberListField(forms.Field):
    """Figures parted by spaces, each within the limits."""

    item = NumberField

    def __init__(self, *, longest: int = 50, **options: Any) -> None:
        self.longest = longest
        self.each = self.item(**{limit: options.pop(limit, None) for limit in ("least", "above", "most")})
        super().__init__(**options)

    def prepare_value(self, value: Any) -> Any:
        return " ".join(map(self.each.prepare_value, value)) if isinstance(value, list | tuple) else value

    def to_python(self, value: Any) -> list[float]:
        text = str(value or "").strip().replace("%", " ").strip()
        words = re.split(r"[;\s]+|,\s+", text) if text else []
        if len(words) > self.longest:
            raise forms.ValidationError(f"Give at most {self.longest} values.")
        return [self.each.clean(word) for word in words]


class PercentListField(NumberListField):
    item = PercentField


class CountField(NumberField):
    def to_python(self, value: Any) -> int | None:
        number = super().to_python(value)
        if number is not None and not number.is_integer():
            raise forms.ValidationError("Enter a whole number.")
        return None if number is None else int(number)


class DateField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date", "min": "1900-01-01", "max": "2999-12-31"}, format="%Y-%m-%d")
    input_formats = ["%Y-%m-%d"]

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1900 <= value.year <= 2999:
            raise forms.ValidationError("The year must be from 1900 to 2999.")


def keep_errors_of(form: forms.BaseForm, choice: Any, needs: Mapping[Any, Sequence[str]]) -> None:
    """Of the fields that only some choices need, forget the faults of those that this choice hides."""
    for name in {name for names in needs.values() for name in names} - set(needs.get(choice, ())):
        form.errors.pop(name, None)


@contextmanager
def errors_beside(form: forms.BaseForm, field: str | None) -> Iterator[None]:
    """Show what the library or a service refuses beside the field that caused it."""
    try:
        yield
    except InputError as error:
        form.add_error(field, str(error))
