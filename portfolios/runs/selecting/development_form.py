"""One triangle's averages, manual factors, excluded ratios and tail."""

from datetime import date
from itertools import product
from typing import Any

from django import forms

from portfolios.pages.forms import CountField, NumberField, keep_errors_of
from valuation.periods import MOST_PERIODS, last_day, months_ended
from valuation.reserving.links import Links
from valuation.reserving.selections import HIGHEST_FACTOR, Average, Development, FittedTail, TailRisk, TypedFactor
from valuation.reserving.triangle import Triangle

USUAL_LATEST = 5

_TAILS = {
    "": "None",
    "typed": "A manual factor",
    "exponential": "Exponential curve",
    "inverse_power": "Inverse power curve",
}
_FIT = ("first_age", "last_age", "years")


def averages(latest: int) -> dict[str, Average]:
    """The rows of averages that the page offers."""
    rows = product((False, True), (None, latest), ("volume", "simple"))
    found = [Average(weighting=weighting, latest=n, drop_high_low=trimmed) for trimmed, n, weighting in rows]
    return {_key(average): average for average in found}


def _key(average: Average) -> str:
    return average.weighting + ("-latest" if average.latest else "") + ("-trimmed" if average.drop_high_low else "")


def ratio_key(origin: str, age: int) -> str:
    return f"{age} {origin}"


class ReasonField(forms.CharField):
    def __init__(self, label: str) -> None:
        super().__init__(label=label, max_length=500, required=False)


class DevelopmentForm(forms.Form):
    use_required_attribute = False

    average = forms.ChoiceField(choices=[(key, key) for key in averages(1)])
    latest = CountField(label="Ratios in the “latest” averages", least=1, most=MOST_PERIODS)
    tail = forms.ChoiceField(choices=_TAILS, required=False)
    tail_factor = NumberField(above=0, most=HIGHEST_FACTOR, help_text="Paid one period after the last age.")
    tail_reason = ReasonField("Rationale for the tail")
    years = CountField(label="Years past the last age", least=1, most=100)
    sigma = NumberField(label="Tail's σ", least=0, most=1e18, required=False)
    weight = NumberField(label="Tail's weight, S", above=0, most=1e18, required=False)

    def __init__(self, data: Any, triangle: Triangle, development: Development) -> None:
        self.triangle, self.links, self.steps = triangle, Links.of(triangle), triangle.ages[:-1]
        self.stored = development
        super().__init__(data, prefix=triangle.measure, initial=self._initial(development))
        self.names = dict(zip(self.steps, self.links.step_names(), strict=True))
        self._add_leaving_out()
        for name, label, blank in (("first_age", "Fit from", "The first step"), ("last_age", "To", "The last step")):
            choices = {"": blank} | {str(age): f"{step} months" for age, step in self.names.items()}
            if (kept := self.initial.get(name)) is not None:
                choices.setdefault(str(kept), f"{kept} months")
            self.fields[name] = forms.TypedChoiceField(
                label=label, choices=choices, coerce=int, empty_value=None, required=False
            )
        for age, step in self.names.items():
            self.fields[f"average{age}"] = forms.ChoiceField(choices=self.fields["average"].choices, required=False)  # type: ignore[attr-defined]
            label = f"Manual {triangle.measure} factor at {step} months"
            self.fields[f"factor{age}"] = NumberField(label=label, above=0, most=HIGHEST_FACTOR, required=False)
            self.fields[f"reason{age}"] = ReasonField(f"Rationale for the {triangle.measure} factor at {step} months")

    def _add_leaving_out(self) -> None:
        """Ratios are too many to offer as choices: one that the triangle lacks draws the engine's warning."""
        triangle, links = self.triangle, self.links
        ends = sorted(set(links.months_ahead[:, 1:][links.known].tolist()), reverse=True)
        self.periods = [last_day(months_ended(triangle.as_at) + ahead) for ahead in ends]
        for name in ("ratios", "origins", "periods"):
            self.fields[name] = forms.Field(widget=forms.MultipleHiddenInput, required=False)

    def _initial(self, development: Development) -> dict[str, Any]:
        chosen = [development.average, *(each for each in development.by_step.values() if isinstance(each, Average))]
        initial: dict[str, Any] = {
            "average": _key(development.average),
            "latest": next((average.latest for average in chosen if average.latest), USUAL_LATEST),
            "ratios": [ratio_key(*ratio) for ratio in development.ratios_left_out],
            "origins": list(development.origins_left_out),
            "periods": [last_day(months_ended(day)).isoformat() for day in development.periods_left_out],
            "years": FittedTail.model_fields["years"].default,
            **dict(development.tail_risk or {}),
        }
        for age in self.steps:
            choice = development.by_step.get(age)
            initial[f"average{age}"] = _key(choice if isinstance(choice, Average) else development.average)
            if isinstance(choice, TypedFactor):
                initial |= {f"factor{age}": choice.factor, f"reason{age}": choice.reason}
        if isinstance(tail := development.tail, TypedFactor):
            return initial | {"tail": "typed", "tail_factor": tail.factor, "tail_reason": tail.reason}
        return initial | ({"tail": tail.curve, **{name: getattr(tail, name) for name in _FIT}} if tail else {})

    def clean_ratios(self) -> list[tuple[str, int]]:
        named = [key.partition(" ") for key in self.cleaned_data["ratios"] or ()]
        return [(origin, int(age)) for age, _, origin in named if age in map(str, self.steps)]

    def clean_periods(self) -> list[date]:
        return [day for day in self.periods if day.isoformat() in (self.cleaned_data["periods"] or ())]

    def clean(self) -> None:
        typed = self.cleaned_data
        keep_errors_of(self, typed.get("tail"), {"typed": ["tail_factor"], "exponential": _FIT, "inverse_power": _FIT})
        if typed.get("tail") and (typed.get("sigma") is None) != (typed.get("weight") is None) and not self.errors:
            self.add_error("sigma" if typed.get("sigma") is None else "weight", "Give both σ and S, or neither.")

    def require_reasons(self) -> None:
        """Only on saving, so that a figure can be tried before it is explained."""
        typed = self.cleaned_data
        needed = [f"reason{age}" for age in self.steps if typed[f"factor{age}"] is not None]
        if typed["tail"] == "typed":
            needed.append("tail_reason")
        for name in needed:
            if not typed[name]:
                self.add_error(name, "Give the rationale: reviewers and auditors will see it.")

    def development(self) -> Development:
        typed = self.cleaned_data
        rows, by_step = averages(typed["latest"]), dict[int, Average | TypedFactor]()
        for age in self.steps:
            if typed[f"factor{age}"] is not None:
                by_step[age] = TypedFactor(factor=typed[f"factor{age}"], reason=typed.get(f"reason{age}", ""))
            elif kept := self._with_its_own_latest(age):
                by_step[age] = kept
            elif typed[f"average{age}"] not in ("", typed["average"]):
                by_step[age] = rows[typed[f"average{age}"]]
        has_risk = typed["tail"] and typed["sigma"] is not None
        return Development(
            average=rows[typed["average"]],
            by_step=by_step,
            ratios_left_out=typed["ratios"],
            origins_left_out=typed["origins"] or (),
            periods_left_out=typed["periods"],
            tail=self._tail(),
            tail_risk=TailRisk(sigma=typed["sigma"], weight=typed["weight"]) if has_risk else None,
        )

    def _with_its_own_latest(self, age: int) -> Average | None:
        """The API can give each step its own count of ratios, and the page has one. It stays until either changes."""
        stored, typed, usual = self.stored.by_step.get(age), self.cleaned_data, self.initial["latest"]
        if not isinstance(stored, Average) or stored.latest in (None, usual):
            return None
        return stored if (typed[f"average{age}"], typed["latest"]) == (_key(stored), usual) else None

    def _tail(self) -> TypedFactor | FittedTail | None:
        typed = self.cleaned_data
        if typed["tail"] == "typed":
            return TypedFactor(factor=typed["tail_factor"], reason=typed.get("tail_reason", ""))
        return FittedTail(curve=typed["tail"], **{name: typed[name] for name in _FIT}) if typed["tail"] else None
