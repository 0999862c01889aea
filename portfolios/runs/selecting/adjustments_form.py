"""A line's adjustments and reinsurance."""

from contextlib import suppress
from typing import Any

from django import forms

from portfolios.assumptions.forms.fields import NameField
from portfolios.pages.forms import (
    CountField,
    NumberField,
    PercentField,
    PercentListField,
    errors_beside,
)
from portfolios.runs.models import LineChoices
from portfolios.runs.selecting.choices_form import ChoicesForm
from portfolios.runs.selecting.earning_form import EarningForm
from portfolios.runs.selecting.reinsurance_form import ReinsuranceForm
from valuation.documents import LARGEST_AMOUNT
from valuation.errors import InputError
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
            "kind": "inflation" if loading.on_inflation else "",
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
    earning: EarningForm | None = None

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

    def __init__(self, data: Any, stored: LineChoices) -> None:
        adjustments = stored.choices.adjustments
        initial: dict[str, Any] = {"first_year": months_ended(stored.valuation.date) // 12}
        for part in (adjustments.unearned, adjustments.inflation):
            initial |= dict(part or {})
        super().__init__(data, stored, initial | {"handling_expense": adjustments.handling_expense or None})
        loadings = [*adjustments.loadings, *[None] * _SPARE_LOADINGS]
        self.loadings = [LoadingForm(data, place, loading) for place, loading in enumerate(loadings)]
        self.reinsurance = ReinsuranceForm(data, stored)
        # Without a triangle at this date there is no origin to earn, and the preview says why.
        with suppress(InputError):
            self.earning = EarningForm(data, stored, stored.triangles(net=False)[0])

    @property
    def parts(self) -> list[forms.Form]:
        return [*([self.earning] if self.earning else []), self.reinsurance, *self.loadings]

    def clean(self) -> None:
        typed = self.cleaned_data
        if not self.errors and (typed["premium"] is None) != (typed["loss_ratio"] is None):
            self.add_error("premium" if typed["premium"] is None else "loss_ratio", "Give both, or neither.")

    def chosen(self) -> dict[str, Any]:
        typed = self.cleaned_data
        unearned = typed["premium"] is not None
        adjustments = Adjustments.checked(
            unearned=Unearned(premium=typed["premium"], loss_ratio=typed["loss_ratio"]) if unearned else None,
            inflation=Inflation(first_year=typed["first_year"], rates=typed["rates"]) if typed["rates"] else None,
            loadings=[form.loading() for form in self.loadings if form.cleaned_data["name"]],
            handling_expense=typed["handling_expense"] or 0.0,
        )
        earning = self.earning.chosen() if self.earning else {}
        return earning | self.reinsurance.chosen() | {"adjustments": adjustments}
