"""A form field for each kind of term, and the library's faults in the form's own units."""

from typing import Any

from django import forms
from pydantic_core import ErrorDetails

from portfolios.pages.forms import CountField, NumberField, NumberListField, PercentField, RateField
from valuation.contracts.fields import Term, spoken

_LONGEST_LIST = 2000
_LIMITS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_FIGURES = {"rate": RateField, "percent": PercentField}


class FiguresField(NumberListField):
    """A list that is typed, or pasted from a spreadsheet's row or column."""

    widget = forms.Textarea({"rows": 2, "spellcheck": "false"})

    def __init__(self, each: NumberField, **options: Any) -> None:
        super().__init__(longest=_LONGEST_LIST, **options)
        self.each = each


def field_for(term: Term) -> forms.Field:
    """It may be left blank only where that means nothing, so no default is ever taken unseen."""
    required = term.field.default not in (None, (), "")
    options: dict[str, Any] = {"label": term.title, "help_text": term.field.description, "required": required}
    if term.choices:
        return _choice_field(term, options)
    if term.each is bool:
        options["required"] = False
        return (forms.NullBooleanField if term.optional else forms.BooleanField)(**options)
    if term.each is str:
        return forms.CharField(**options)
    figure = CountField if term.each is int else _FIGURES.get(term.kind, NumberField)
    if term.many:
        return FiguresField(figure(), **options | {"label": term.title + ", in %" * term.is_rate})
    return figure(**options)


def _choice_field(term: Term, options: dict[str, Any]) -> forms.Field:
    values = {str(choice): choice for choice in term.choices}
    choices = [(key, spoken(key)) for key in values]
    options |= {"coerce": values.get}
    if term.many:
        return forms.TypedMultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple, **options)
    return forms.TypedChoiceField(choices=[("", "None")] * (not options["required"]) + choices, **options)


def fault_in_words(fault: ErrorDetails, field: forms.Field | None) -> str:
    about, last = fault.get("ctx", {}), fault["loc"][-1] if fault["loc"] else None
    if fault["type"] == "value_error":
        return str(about["error"])
    if "min_length" in about or "max_length" in about:
        side, count = ("least", about["min_length"]) if "min_length" in about else ("most", about["max_length"])
        return f"Give at {side} {count}{' characters' * fault['type'].startswith('string')}."
    figure = field.each if isinstance(field, FiguresField) else field
    for key, words in _LIMITS.items():
        if key in about and isinstance(figure, NumberField):
            which = f"Figure {last + 1}" if isinstance(last, int) else "This"
            return f"{which} must be {words} {figure.prepare_value(about[key]).replace('-', '−')}{figure.suffix}."
    return f"{fault['msg']}."
