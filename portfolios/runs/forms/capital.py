from typing import Any

from django import forms

from portfolios.books.models import Line
from portfolios.pages.forms import NumberField, NumberListField, PercentField, keep_errors_of
from portfolios.runs.carrying import doubts_of
from portfolios.runs.models import LineChoices
from valuation.documents import LARGEST_AMOUNT
from valuation.formatting import as_given, listed
from valuation.margins.capital import CapitalBasis, Entered, OpeningAmount, OwnRisk, Ratio, StandardFormula
from valuation.margins.company import HIGHEST_CAPITAL_RATIO
from valuation.margins.distributions import HIGHEST_VARIATION
from valuation.margins.standard_formula import SEGMENTS
from valuation.periods import MOST_PERIODS

_BASES: dict[str, tuple[type[CapitalBasis], str, str]] = {
    "ratio": (Ratio, "ratio", "Its own ratio to the discounted reserve"),
    "opening_amount": (OpeningAmount, "amount", "An opening amount that runs off"),
    "standard_formula": (StandardFormula, "segment", "The Solvency II standard formula"),
    "own_risk": (OwnRisk, "multiple", "The triangle's own one-year risk"),
    "entered": (Entered, "amounts", "Entered year by year"),
}


class CapitalForm(forms.Form):
    """One line's capital and spread of outcomes. Only the field that the chosen basis needs is read."""

    use_required_attribute = False

    basis = forms.ChoiceField(label="Capital", required=False)
    ratio = PercentField(label="Capital ratio", least=0, most=HIGHEST_CAPITAL_RATIO)
    amount = NumberField(label="Opening capital", least=0, most=LARGEST_AMOUNT)
    multiple = NumberField(label="Standard errors", least=0, most=100, initial=OwnRisk().multiple)
    amounts = NumberListField(
        label="Capital by year", least=0, most=LARGEST_AMOUNT, longest=MOST_PERIODS, help_text="Such as 900 600 250."
    )
    segment = forms.ChoiceField(
        label="Solvency II segment",
        choices={"": "None"} | {key: f"{key}. {segment.name}"[:44] for key, segment in SEGMENTS.items()},
        required=False,
    )
    variation = PercentField(label="Coefficient of variation", least=0, most=HIGHEST_VARIATION, required=False)

    def __init__(self, data: Any, stored: LineChoices) -> None:
        line, choices = stored.line, stored.choices
        initial = dict(choices.capital or {}) | {"segment": choices.segment, "variation": choices.variation}
        super().__init__(data, prefix=f"line{line.pk}", initial=initial)
        self.line, self.doubts = line, list(doubts_of(stored, "capital"))
        if isinstance(choices.capital, Entered):
            years = [
                f"{as_given(amount, 'amount')} in year {year}" for year, amount in enumerate(choices.capital.amounts, 1)
            ]
            self.fields["amounts"].help_text = f"Saved as {listed(years)}."
        bases = {key: words for key, (_, _, words) in _BASES.items()}
        if line.source != Line.Source.TRIANGLE and initial.get("basis") != "own_risk":
            del bases["own_risk"]
        self.fields["basis"].choices = {"": f"The reference company's ratio for {line.business_class}"} | bases  # type: ignore[attr-defined]

    def clean(self) -> None:
        basis = self.cleaned_data.get("basis")
        keep_errors_of(self, basis, {key: [field] for key, (_, field, _) in _BASES.items() if field != "segment"})
        if basis == "standard_formula" and not self.cleaned_data.get("segment"):
            self.add_error("segment", "The standard formula needs the line's segment.")

    def chosen(self) -> dict[str, Any]:
        typed, capital = self.cleaned_data, None
        if typed["basis"]:
            basis, field, _ = _BASES[typed["basis"]]
            capital = basis(**{field: typed[field]})
        return {"capital": capital, "segment": typed["segment"], "variation": typed["variation"]}
