"""One origin's method, premium and loss ratio."""

from collections.abc import Mapping
from typing import Any

from django import forms

from portfolios.pages.forms import NumberField, PercentField, errors_beside, keep_errors_of
from portfolios.runs.selecting.development_form import ReasonField
from valuation.documents import LARGEST_AMOUNT
from valuation.reserving.selections import HIGHEST_LOSS_RATIO, OriginChoice, OriginMethod, TypedUltimate

WEIGHTED, TYPED = "weighted", "typed"


class OriginForm(forms.Form):
    """`known_as` tells the origin from others even if a colleague adds one while the page is open."""

    def __init__(
        self, data: Any, origin: str, known_as: str, choice: OriginChoice, methods: Mapping[OriginMethod, str]
    ) -> None:
        super().__init__(data, prefix=known_as, initial=_initial(choice), use_required_attribute=False)
        self.origin, self.methods = origin, methods
        choices = [
            ("", "As the line"),
            *methods.items(),
            (WEIGHTED, "A weighting of these"),
            (TYPED, "A manual ultimate"),
        ]
        amount: dict[str, Any] = {"least": -LARGEST_AMOUNT, "most": LARGEST_AMOUNT}
        self.fields = {
            "method": forms.ChoiceField(label=f"Method for {origin}", choices=choices, required=False),
            "premium": NumberField(label=f"Premium for {origin}", required=False, **amount),
            "loss_ratio": PercentField(
                label=f"Loss ratio for {origin}, %", least=0, most=HIGHEST_LOSS_RATIO, required=False
            ),
            "ultimate": NumberField(label=f"Manual ultimate for {origin}", **amount),
            "reason": ReasonField(f"Rationale for the ultimate of {origin}"),
        }
        for method, name in methods.items():
            self.fields[method] = PercentField(
                label=f"Weight on {name} for {origin}, %", least=0, most=1, required=False
            )

    def weights(self) -> list[tuple[str, forms.BoundField]]:
        return [(name, self[method]) for method, name in self.methods.items()]

    def clean(self) -> None:
        method = self.cleaned_data.get("method")
        keep_errors_of(self, method, {TYPED: ["ultimate"], WEIGHTED: list(self.methods)})
        if self.errors:
            return
        if method == WEIGHTED and not any(self.cleaned_data[each] for each in self.methods):
            self.add_error("method", "Give weights that add up to 100%.")
            return
        with errors_beside(self, "method"):
            self.choice()

    def require_reasons(self) -> None:
        if self.cleaned_data["method"] == TYPED and not self.cleaned_data["reason"]:
            self.add_error("reason", "Give the rationale: reviewers and auditors will see it.")

    def choice(self) -> OriginChoice:
        typed, chosen = self.cleaned_data, dict[str, Any]()
        if typed["method"] == TYPED:
            chosen["ultimate"] = TypedUltimate(amount=typed["ultimate"], reason=typed.get("reason", ""))
        elif typed["method"] == WEIGHTED:
            chosen["weights"] = {method: typed[method] for method in self.methods if typed[method]}
        elif typed["method"]:
            chosen["weights"] = {typed["method"]: 1.0}
        return OriginChoice.checked(premium=typed["premium"], loss_ratio=typed["loss_ratio"], **chosen)


def _initial(choice: OriginChoice) -> dict[str, Any]:
    initial: dict[str, Any] = {"premium": choice.premium, "loss_ratio": choice.loss_ratio}
    if choice.ultimate:
        return initial | {"method": TYPED, "ultimate": choice.ultimate.amount, "reason": choice.ultimate.reason}
    if len(choice.weights) > 1:
        return initial | {"method": WEIGHTED} | {str(method): weight for method, weight in choice.weights.items()}
    return initial | {"method": next(iter(choice.weights), "")}
