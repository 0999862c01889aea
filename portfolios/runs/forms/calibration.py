from django import forms

from portfolios.pages.forms import NumberField
from portfolios.runs.showing import Shown
from valuation.documents import LARGEST_AMOUNT

TYPED = "amount"


class CalibrationForm(forms.Form):
    """Once valid, `margin` is the amount to calibrate to."""

    use_required_attribute = False

    to = forms.ChoiceField(label="Calibrate to")
    amount = NumberField(label="Margin", least=-LARGEST_AMOUNT, most=LARGEST_AMOUNT)

    def __init__(self, query: dict[str, str], shown: Shown) -> None:
        self.margins = {key: each.margin for key, each in shown.valued.margins.items() if each.margin is not None}
        first = next((key for key in (*shown.leading, *self.margins) if key in self.margins), TYPED)
        super().__init__({"to": first} | query)
        methods = {key: method.label for key, method in shown.run.inputs.methods.items() if key in self.margins}
        self.fields["to"].choices = methods | {TYPED: "An amount"}  # type: ignore[attr-defined]

    def clean(self) -> None:
        if self.cleaned_data.get("to") != TYPED:
            self.errors.pop("amount", None)

    @property
    def margin(self) -> float:
        to = self.cleaned_data["to"]
        return self.cleaned_data["amount"] if to == TYPED else self.margins[to]
