from typing import Any

from django import forms

from portfolios.books.models import Line
from portfolios.pages.forms import NumberField, PercentField
from valuation.margins.capital import CapitalBasis, OpeningAmount, Ratio
from valuation.margins.company import HIGHEST_CAPITAL_RATIO


class CapitalForm(forms.Form):
    """One line's capital. Only the field that the chosen basis needs is read."""

    _NEEDS = {"ratio": (Ratio, "ratio"), "opening_amount": (OpeningAmount, "amount")}

    basis = forms.ChoiceField(label="Capital", required=False)
    ratio = PercentField(label="Capital ratio", least=0, most=HIGHEST_CAPITAL_RATIO)
    amount = NumberField(label="Opening capital", least=0)

    def __init__(self, data: Any, line: Line, chosen: CapitalBasis | None) -> None:
        super().__init__(data, prefix=f"line{line.pk}", initial=dict(chosen or {}), use_required_attribute=False)
        self.line = line
        self.fields["basis"].choices = [  # type: ignore[attr-defined]
            ("", f"The reference company's ratio for {line.business_class}"),
            ("ratio", "Its own ratio to the discounted reserve"),
            ("opening_amount", "An opening amount that runs off"),
        ]

    def clean(self) -> None:
        _, needed = self._NEEDS.get(self.cleaned_data.get("basis", ""), (None, None))
        for _, name in self._NEEDS.values():
            if name != needed:
                self.errors.pop(name, None)

    def capital(self) -> CapitalBasis | None:
        if not self.cleaned_data["basis"]:
            return None
        basis, name = self._NEEDS[self.cleaned_data["basis"]]
        return basis(**{name: self.cleaned_data[name]})
