from typing import cast

from django import forms

from portfolios.pages.forms import NumberField, NumberListField, PercentField, RateField
from portfolios.runs.forms.parameters import parameter_field
from portfolios.runs.showing import Shown
from valuation.margins.company import HIGHEST_CAPITAL_RATIO
from valuation.margins.method import Method

AXES = {"capital": "Capital ratio", "cost": "The method's parameter", "rate": "Interest rate"}


class FactorGridForm(forms.Form):
    use_required_attribute = False

    line = forms.TypedChoiceField(coerce=int)
    method = forms.ChoiceField()
    down = forms.ChoiceField(choices=AXES)
    across = forms.ChoiceField(choices=AXES)
    rows = NumberListField(
        label="Values down", required=False, longest=25, help_text="Such as 10 20 30. Rates are in %."
    )
    columns = NumberListField(
        label="Values across", required=False, longest=25, help_text="Blank surrounds the run's own."
    )

    def __init__(self, query: dict[str, str], shown: Shown) -> None:
        lines = [(place, line.name) for place, line in enumerate(shown.lines) if line.discounted is not None]
        everything = shown.run.inputs.methods
        methods = [(key, method.label) for key, method in everything.items()]
        on_capital = (key for key in (*shown.leading, *everything) if everything[key].family == "Cost of capital")
        first = next(on_capital, methods[0][0])
        defaults = {"line": lines[0][0] if lines else "", "method": first, "down": "capital", "across": "cost"}
        super().__init__(defaults | query)
        self.fields["line"] = forms.TypedChoiceField(choices=lines, coerce=int)
        self.fields["method"] = forms.ChoiceField(choices=methods)
        method = everything.get(self.data["method"])
        for values, axis in (("rows", "down"), ("columns", "across")):
            cast(NumberListField, self.fields[values]).each = _value_field(self.data[axis], method)

    def clean(self) -> None:
        if self.cleaned_data.get("down", 0) == self.cleaned_data.get("across", 1):
            self.add_error("across", "Choose two different things to vary.")


def _value_field(axis: str, method: Method | None) -> NumberField:
    """An axis's values are read as the same figure is under the basis."""
    if axis == "capital":
        return PercentField(least=0, most=HIGHEST_CAPITAL_RATIO)
    if axis == "cost" and method and method.lever:
        return cast(NumberField, parameter_field(method.parameters()[method.lever]))
    return RateField(above=-1)
