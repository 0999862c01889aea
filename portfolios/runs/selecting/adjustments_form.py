"""A line's adjustments and reinsurance."""

from typing import Any

from django import forms

from portfolios.assumptions.forms.fields import NameField
from portfolios.pages.forms import (
    CountField,
    NumberField,
    PercentField,
    PercentListField,
    errors_beside,
    keep_errors_of,
)
from portfolios.runs.choices import Ceding
from portfolios.runs.models import LineChoices
from portfolios.runs.selecting.choices_form import ChoicesForm
from valuation.documents import LARGEST_AMOUNT
from valuation.periods import months_ended
from valuation.reserving.adjustments import Adjustments, Inflation, Loading, Scenario, Unearned
from valuation.reserving.selections import HIGHEST_LOSS_RATIO

_SPARE_LOADINGS = 3


class LoadingForm(forms.Form):
    use_required_attribute = False

    name = NameField(label="Loading", required=False)
    kind = forms.ChoiceField(
        label="Its effects are",
        choices={"": "Shares of the reserve", "inflation": "Changes in yearly inflation"},
        required=False,
    )
    probabilities = PercentListField(label="Probabilities, %", least=0, most=1, required=False)
    effects = PercentListField(label="Effects, %", above=-1, most=10, required=False)

    def __init__(self, data: Any, place: int, loading: Loading | None) -> None:
        super().__init__(data, prefix=f"loading{place}", initial=self._initial(loading) if loading else {})

    @staticmethod
    def _initial(loading: Loading) -> dict[str, Any]:
        return {
            "name": loading.name,
            "kind": "inflation" * loading.on_inflation,
            "probabilities": [scenario.probability for scenario in loading.scenarios],
            "effects": [scenario.effect for scenario in loading.scenarios],
        }

    def clean(self) -> None:
        typed = self.cleaned_data
        if self.errors or not (typed["name"] or typed["probabilities"] or typed["effects"]):
            return
        if not typed["name"]:
            self.add_error("name", "Name the loading.")
        elif not typed["effects"] or len(typed["probabilities"]) != len(typed["effects"]):
            self.add_error("effects", "Give one effect for each probability.")
        else:
            with errors_beside(self, "probabilities"):
                self.loading()

    def loading(self) -> Loading:
        typed = self.cleaned_data
        pairs = zip(typed["probabilities"], typed["effects"], strict=True)
        scenarios = [Scenario(probability=probability, effect=effect) for probability, effect in pairs]
        return Loading.checked(name=typed["name"], on_inflation=bool(typed["kind"]), scenarios=scenarios)


class AdjustmentsForm(ChoicesForm):
    earned_share = PercentField(
        label="Earned share of the newest origin",
        least=0,
        most=1,
        required=False,
        help_text="For an origin that has not yet ended: 75% after three quarters of even exposure.",
    )
    premium = NumberField(label="Unearned premium", least=0, most=LARGEST_AMOUNT, required=False)
    loss_ratio = PercentField(label="Its loss ratio", least=0, most=HIGHEST_LOSS_RATIO, required=False)
    first_year = CountField(label="From calendar year", least=1900, most=2999)
    rates = PercentListField(
        label="Excess inflation by year, %",
        above=-1,
        most=10,
        required=False,
        help_text="Over the inflation already in the data. A rate for each year, such as 3 2 0: the last continues.",
    )
    handling_expense = PercentField(
        label="Claims handling expense", least=0, most=1, required=False, help_text="Of gross payments."
    )
    form = forms.ChoiceField(
        label="Recoveries",
        choices={"": "None", "share": "A share of the claims", "net_triangle": "Gross less the net triangle"},
        required=False,
    )
    share = PercentField(label="Share ceded", least=0, most=1)
    bad_debt = PercentField(label="Bad debt", least=0, most=1, required=False, help_text="Of the recoveries.")

    def __init__(self, data: Any, stored: LineChoices) -> None:
        choices = stored.choices
        adjustments = choices.adjustments
        initial = {"first_year": months_ended(stored.valuation.date) // 12, "earned_share": adjustments.earned_share}
        for part in (adjustments.unearned, adjustments.inflation, choices.ceding):
            initial |= dict(part or {})
        super().__init__(data, stored, initial | {"handling_expense": adjustments.handling_expense or None})
        loadings = [*adjustments.loadings, *[None] * _SPARE_LOADINGS]
        self.loadings = [LoadingForm(data, place, loading) for place, loading in enumerate(loadings)]

    @property
    def parts(self) -> list[LoadingForm]:
        return self.loadings

    def clean(self) -> None:
        typed = self.cleaned_data
        keep_errors_of(self, typed.get("form"), {"share": ["share", "bad_debt"], "net_triangle": ["bad_debt"]})
        if not self.errors and (typed["premium"] is None) != (typed["loss_ratio"] is None):
            self.add_error("premium" if typed["premium"] is None else "loss_ratio", "Give both, or neither.")

    def chosen(self) -> dict[str, Any]:
        typed = self.cleaned_data
        unearned = typed["premium"] is not None
        adjustments = Adjustments.checked(
            earned_share=typed["earned_share"],
            unearned=Unearned(premium=typed["premium"], loss_ratio=typed["loss_ratio"]) if unearned else None,
            inflation=Inflation(first_year=typed["first_year"], rates=typed["rates"]) if typed["rates"] else None,
            loadings=[form.loading() for form in self.loadings if form.cleaned_data["name"]],
            handling_expense=typed["handling_expense"] or 0.0,
        )
        share = typed["share"] if typed["form"] == "share" else None
        ceding = Ceding(form=typed["form"], share=share, bad_debt=typed["bad_debt"] or 0.0) if typed["form"] else None
        return {"adjustments": adjustments, "ceding": ceding}
