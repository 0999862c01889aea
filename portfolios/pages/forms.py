"""Form fields for figures, and the way in which every form is drawn."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, cast

from django import forms
from django.forms.renderers import TemplatesSetting

from valuation.errors import InputError
from valuation.reading.lists.typed import split_figures
from valuation.reading.typed import typed_number, typed_percentage


class Renderer(TemplatesSetting):
    form_template_name = "pages/form.html"
    field_template_name = "pages/field.html"


class RememberingField(forms.Field):
    """Knows the value that its form opened with, so pass `initial` to a bound form too."""

    _bound: forms.BoundField | None = None

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        self._bound = super().get_bound_field(form, field_name)
        return self._bound

    def is_new(self, value: Any) -> bool:
        return self._bound is None or self.prepare_value(value) != self.prepare_value(self._bound.initial)


class NumberField(RememberingField):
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
        with _as_field_error():
            return self.read(str(value))

    def validate(self, value: float | None) -> None:
        super().validate(value)
        if value is not None and (broken := self._broken_limit(value)):
            side, limit = broken
            raise forms.ValidationError(
                f"This must be {side} {self.prepare_value(limit).replace('-', '−')}{self.suffix}."
            )

    def _broken_limit(self, value: float) -> tuple[str, float] | None:
        if self.above is not None and value <= self.above:
            return "above", self.above
        if self.least is not None and value < self.least:
            return "at least", self.least
        if self.most is not None and value > self.most:
            return "at most", self.most
        return None


class PercentField(NumberField):
    """Typed and shown as a percentage; its value and its limits are decimals.

    A small figure may be a decimal in disguise, as 0.65 for 65%, so it needs its sign unless it is the stored one.
    """

    suffix = "%"
    scale = 100
    read = staticmethod(typed_percentage)

    def clean(self, value: Any) -> float | None:
        share: float | None = super().clean(value)
        if share and "%" not in str(value) and self.is_new(share) and self.may_be_decimal(share):
            raise self.ask_for_unit([share])
        return share

    def may_be_decimal(self, share: float) -> bool:
        """Whether the figure as typed would be an ordinary value of this field, if it were taken as a decimal."""
        decimal = share * self.scale
        return self.is_ordinary(decimal) and not self._broken_limit(decimal)

    def is_ordinary(self, decimal: float) -> bool:
        """A ratio, which is never negative, may pass 100%. A change seldom does."""
        return decimal < 2 if self.least == 0 else abs(decimal) < 1

    def ask_for_unit(self, shares: Sequence[float]) -> forms.ValidationError:
        small, large = (" ".join(f"{each * by:.10g}%" for each in shares) for by in (100, 10_000))
        return forms.ValidationError(f"Do you mean {large} or {small}? Type it with its % sign.".replace("-", "−"))


class RateField(PercentField):
    """A rate, such as of interest, of which half a per cent is likelier than a half."""

    def is_ordinary(self, decimal: float) -> bool:
        return abs(decimal) < 0.2


class NumberListField(RememberingField):
    """Several figures, each read by the field `each` and within its limits."""

    item = NumberField

    def __init__(self, *, longest: int = 50, **options: Any) -> None:
        self.longest = longest
        self.each = self.item(**{limit: options.pop(limit, None) for limit in ("least", "above", "most")})
        super().__init__(**options)

    def prepare_value(self, value: Any) -> Any:
        return " ".join(map(self.each.prepare_value, value)) if isinstance(value, list | tuple) else value

    def to_python(self, value: Any) -> list[float]:
        with _as_field_error():
            words = split_figures(str(value or ""))
        if len(words) > self.longest:
            raise forms.ValidationError(f"Give at most {self.longest} values.")
        return [self._figure(word.removesuffix("%")) for word in words]

    def _figure(self, word: str) -> float:
        figure = self.each.to_python(word)
        self.each.validate(figure)
        return cast(float, figure)

    def clean(self, value: Any) -> list[float]:
        figures: list[float] = super().clean(value)
        is_bare = self.is_new(figures) and any(figures) and "%" not in str(value)
        if is_bare and isinstance(self.each, PercentField) and all(map(self.each.may_be_decimal, figures)):
            raise self.each.ask_for_unit(figures)
        return figures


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


@contextmanager
def _as_field_error() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise forms.ValidationError(str(error)) from error
