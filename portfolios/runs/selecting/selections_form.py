"""All of a line's selections, with a small form for each triangle and each origin."""

from collections.abc import Sequence
from typing import Any

from django import forms

from portfolios.assumptions.forms.fields import VersionField
from portfolios.assumptions.models import Assumption
from portfolios.pages.forms import PercentField
from portfolios.runs.models import LineChoices
from portfolios.runs.selecting.choices_form import ChoicesForm
from portfolios.runs.selecting.development_form import DevelopmentForm
from portfolios.runs.selecting.earning_form import EarningForm
from portfolios.runs.selecting.origin_form import OriginForm
from valuation.reserving.selections import HIGHEST_LOSS_RATIO, ORIGIN_METHODS, SIGMA_RULES, OriginChoice, Selections
from valuation.reserving.triangle import Triangle

_UNCHOSEN = OriginChoice()


class SelectionsForm(ChoicesForm):
    """`part` is `selections`, or `net_selections` for the net triangle."""

    loss_ratio = PercentField(label="Expected loss ratio", least=0, most=HIGHEST_LOSS_RATIO, required=False)
    sigma_rule = forms.ChoiceField(
        label="The last σ", choices=SIGMA_RULES, help_text="For steps with fewer than two ratios."
    )
    pattern = VersionField(
        Assumption.Kind.PATTERN, label="Timing of payments", required=False, empty_label="The paid development"
    )

    def __init__(self, data: Any, stored: LineChoices, triangles: Sequence[Triangle], part: str) -> None:
        selections: Selections = getattr(stored.choices, part)
        super().__init__(data, stored, dict(selections) | {"pattern": stored.pattern})
        self.part, self.stored_selections, lead = part, selections, triangles[0]
        measures = [triangle.measure for triangle in triangles]
        methods = {key: name for key, name in ORIGIN_METHODS.items() if key.startswith((*measures, "expected"))}
        self.fields["method"] = forms.ChoiceField(label="The line's method", choices=methods)
        self.initial["method"] = selections.method or f"{lead.measure}_chain_ladder"
        self.fields["mack_on"] = forms.ChoiceField(
            label="Mack's standard error from", choices={each: f"The {each} triangle" for each in measures}
        )
        self.earning = EarningForm(data, stored, lead) if part == "selections" else None
        if part != "selections":
            del self.fields["pattern"]
        self.developments = [DevelopmentForm(data, each, selections.of(each.measure)) for each in triangles]
        self.origins = [
            OriginForm(data, origin, f"o{start:%Y%m}", selections.origins.get(origin, _UNCHOSEN), methods)
            for origin, start in zip(lead.origins, lead.starts, strict=True)
        ]

    @property
    def parts(self) -> list[forms.Form]:
        return [*([self.earning] if self.earning else []), *self.developments, *self.origins]

    def ready_to_save(self) -> bool:
        if self.is_valid():
            for development in self.developments:
                development.require_reasons()
            for origin in self.origins:
                origin.require_reasons()
        return self.is_valid()

    def chosen(self) -> dict[str, Any]:
        typed = self.cleaned_data
        plain = typed["method"] == f"{self.developments[0].triangle.measure}_chain_ladder"
        selections = self.stored_selections.changed(
            **{form.triangle.measure: form.development() for form in self.developments},
            method=None if plain else typed["method"],
            origins={form.origin: choice for form in self.origins if (choice := form.choice()) != _UNCHOSEN},
            loss_ratio=typed["loss_ratio"],
            sigma_rule=typed["sigma_rule"],
            mack_on=typed["mack_on"] if len(self.developments) > 1 else "paid",
        )
        of_gross = self.earning.chosen() | {"pattern": typed["pattern"]} if self.earning else {}
        return {self.part: selections} | of_gross
