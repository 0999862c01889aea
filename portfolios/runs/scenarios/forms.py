from typing import Any

from django import forms

from portfolios.books.forms.guarded import GuardedForm
from portfolios.pages.forms import CountField, NumberField, PercentField, keep_errors_of
from portfolios.runs.models import Scenario, Valuation
from portfolios.runs.named_data import valued_lines
from valuation.errors import InputError
from valuation.periods import MOST_PERIODS
from valuation.reserving.selections import (
    HIGHEST_FACTOR,
    HIGHEST_LOSS_RATIO,
    ORIGIN_METHODS,
    Average,
    FittedTail,
    TypedFactor,
)
from valuation.scenarios import HIGHEST_CHANGE, LOWEST_CHANGE, MOST_CURVE_SHIFT, MOST_INFLATION, Variation

_UNCHANGED = ("", "As selected")
_WEIGHTINGS = {"volume": "Volume-weighted", "simple": "Simple"}
_TAILS = {"manual": "A manual factor", "exponential": "Exponential decay", "inverse_power": "Inverse power"}
_SHIFTS = ("inflation", "loading", "curve_shift", "exchange_shift")


def _shift(label: str, least: float, most: float, help_text: str) -> PercentField:
    return PercentField(label=label, least=least, most=most, required=False, help_text=help_text)


class ScenarioForm(GuardedForm):
    name = forms.CharField(max_length=60)
    lines = forms.TypedMultipleChoiceField(
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        label="Only for these lines",
        help_text="With none ticked, every line changes.",
    )
    weighting = forms.ChoiceField(label="Average", choices=[_UNCHANGED, *_WEIGHTINGS.items()], required=False)
    latest = CountField(
        label="Of the latest", least=1, most=MOST_PERIODS, required=False, help_text="Link ratios. Blank for all."
    )
    drop_high_low = forms.BooleanField(label="Exclude the highest and the lowest", required=False)
    method = forms.ChoiceField(choices=[_UNCHANGED, *ORIGIN_METHODS.items()], required=False)
    newest_origins = CountField(
        label="For the newest", least=1, most=MOST_PERIODS, required=False, help_text="Origins. Blank for all."
    )
    loss_ratio = PercentField(
        label="Expected loss ratio",
        least=0,
        most=HIGHEST_LOSS_RATIO,
        required=False,
        help_text="For origins on Bornhuetter-Ferguson or the expected loss ratio.",
    )
    tail = forms.ChoiceField(choices=[_UNCHANGED, *_TAILS.items()], required=False)
    tail_factor = NumberField(above=0, most=HIGHEST_FACTOR, required=False)
    inflation = _shift("Future inflation", -MOST_INFLATION, MOST_INFLATION, "Added to each year's rate.")
    loading = _shift("Unpaid claims", LOWEST_CHANGE, HIGHEST_CHANGE, "A loading on every future payment.")
    curve_shift = _shift("Yield curves", -MOST_CURVE_SHIFT, MOST_CURVE_SHIFT, "Added to the spot rates of every curve.")
    exchange_shift = _shift(
        "Exchange rates", LOWEST_CHANGE, HIGHEST_CHANGE, "The rise in every other currency's value."
    )

    def __init__(self, data: Any, scenario: Scenario) -> None:
        self.before = Variation.model_validate(scenario.variation) if scenario.pk else None
        super().__init__(data, initial={"name": scenario.name} | (_initial(self.before) if self.before else {}))
        lines: Any = self.fields["lines"]
        lines.choices = [(stored.line_id, stored.line.name) for stored in valued_lines(scenario.valuation)]

    def clean(self) -> None:
        typed = self.cleaned_data
        keep_errors_of(self, bool(typed.get("weighting")), {True: ["latest"]})
        keep_errors_of(self, bool(typed.get("method")), {True: ["newest_origins"]})
        keep_errors_of(self, typed.get("tail"), {"manual": ["tail_factor"]})
        if typed.get("tail") == "manual" and typed.get("tail_factor", 1) is None:
            self.add_error("tail_factor", "Enter the tail factor.")
        if not self.errors:
            try:
                self.variation = self._variation(typed)
            except InputError as error:
                self.add_error(None, str(error))

    def _variation(self, typed: dict[str, Any]) -> Variation:
        changes = {name: typed[name] or 0.0 for name in _SHIFTS}
        if typed["weighting"]:
            changes["average"] = Average(**{name: typed[name] for name in Average.model_fields})
        if typed["method"]:
            changes |= {name: typed[name] for name in ("method", "newest_origins")}
        return Variation.checked(lines=typed["lines"], loss_ratio=typed["loss_ratio"], tail=self._tail(), **changes)

    def _tail(self) -> TypedFactor | FittedTail | None:
        """A tail that is left as it was keeps what only the API can set, such as the ages that it is fitted to."""
        if self.before and not {"tail", "tail_factor"} & set(self.changed_data):
            return self.before.tail
        if (kind := self.cleaned_data["tail"]) == "manual":
            return TypedFactor(factor=self.cleaned_data["tail_factor"])
        return FittedTail(curve=kind) if kind else None


def _initial(variation: Variation) -> dict[str, Any]:
    initial = {name: getattr(variation, name) or None for name in (*_SHIFTS, "lines", "method", "newest_origins")}
    initial |= dict(variation.average or ()) | {"loss_ratio": variation.loss_ratio}
    if isinstance(variation.tail, TypedFactor):
        return initial | {"tail": "manual", "tail_factor": variation.tail.factor}
    return initial | {"tail": variation.tail.curve if variation.tail else ""}


class BookingForm(forms.Form):
    scenario = forms.ModelChoiceField(
        Scenario.objects.none(), required=False, error_messages={"invalid_choice": "That scenario has been removed."}
    )

    def __init__(self, data: Any, valuation: Valuation) -> None:
        super().__init__(data)
        field: Any = self.fields["scenario"]
        field.queryset = valuation.scenarios.all()
