"""The forms that create, copy and revise each kind of assumption."""

from typing import Any

from django import forms

from portfolios.assumptions.forms.capital_ratios import CapitalRatiosField
from portfolios.assumptions.forms.fields import CurrencyField, GrainField, ListField, NameField, PatternKindField
from portfolios.assumptions.forms.versioned import VersionForm, in_full
from portfolios.assumptions.models import AssumptionVersion
from portfolios.assumptions.services import Figures
from portfolios.pages.forms import DateField, PercentField, errors_beside
from valuation.discounting.curves import HIGHEST_RATE, Curve
from valuation.errors import InputError
from valuation.margins.company import ReferenceCompany
from valuation.periods import MOST_PERIODS
from valuation.reading.lists.curves import read_curve
from valuation.reading.lists.series import read_pattern


class AssumptionForm(VersionForm):
    """Opens with the figures of `original`, if there is one. Once it is valid, `figures` holds the new ones."""

    version_page = "assumptions:version"
    figures: Figures

    name = NameField()

    def __init__(self, data: Any, original: AssumptionVersion | None, **initial: Any) -> None:
        super().__init__(data, initial=(self.as_typed(original) if original else {}) | initial)
        self.original = original

    def as_typed(self, version: AssumptionVersion) -> dict[str, Any]:
        raise NotImplementedError

    def has(self, *names: str) -> bool:
        return all(name in self.cleaned_data for name in names)


class PatternForm(AssumptionForm):
    kind = PatternKindField("run_off")
    grain = GrainField()
    shares = ListField(
        label="Shares paid",
        example="50%\n30%\n20%",
        help_text="Type or paste one share for each period. They must add up to 100%, or be cumulative and end there.",
    )
    first_age = forms.IntegerField(
        label="Age at the end of the first period, in months (optional)",
        required=False,
        min_value=1,
        max_value=12 * MOST_PERIODS,
        widget=forms.TextInput({"class": "figure"}),
        help_text="Only for ages off the cycle, such as 9, 21, 33.",
    )

    def as_typed(self, version: AssumptionVersion) -> dict[str, Any]:
        pattern = version.pattern()
        shares = "\n".join(f"{in_full(share, 100)}%" for share in pattern.shares)
        return {"kind": pattern.kind, "grain": pattern.grain, "shares": shares, "first_age": pattern.first_age}

    def clean(self) -> None:
        if self.has("kind", "grain", "shares", "first_age"):
            with errors_beside(self, "shares"):
                self.figures = self._pattern(self.cleaned_data)

    def _pattern(self, typed: dict[str, Any]) -> Figures:
        first_age = typed["first_age"] if typed["kind"] == "development" else None
        if self.original and self.untouched("shares"):
            return self.original.pattern().changed(kind=typed["kind"], grain=typed["grain"], first_age=first_age)
        reading = read_pattern(typed["shares"], typed["kind"], typed["grain"])
        self.notes += reading.notes
        return reading.pattern.changed(first_age=first_age) if first_age else reading.pattern


class CurveForm(AssumptionForm):
    shape = forms.ChoiceField(
        choices=[("flat", "One rate for every term"), ("spot", "Spot rates by term")],
        initial="flat",
        widget=forms.RadioSelect,
    )
    rate = PercentField(label="Risk-free rate", above=-1, most=HIGHEST_RATE, required=False, help_text="A year.")
    points = ListField(
        label="Terms and rates",
        required=False,
        example="1    4.1%\n5    3.9%\n10   4.2%",
        help_text="Type or paste two columns: the term in years, and the annually compounded spot rate.",
    )
    as_at = DateField(label="Date (optional)", required=False)
    currency = CurrencyField(label="Currency (optional)", required=False)
    source = NameField(label="Source (optional)", required=False)

    def as_typed(self, version: AssumptionVersion) -> dict[str, Any]:
        curve = version.curve()
        described = {"as_at": curve.as_at, "currency": curve.currency, "source": curve.source}
        if len(curve.terms) == 1:
            return described | {"shape": "flat", "rate": curve.rates[0]}
        points = zip(curve.terms, curve.rates, strict=True)
        rows = (f"{in_full(term)}\t{in_full(rate, 100)}%" for term, rate in points)
        return described | {"shape": "spot", "points": "\n".join(rows)}

    def clean(self) -> None:
        if not self.has("shape"):
            return
        field, unused = ("rate", "points") if self.cleaned_data["shape"] == "flat" else ("points", "rate")
        self.errors.pop(unused, None)
        if self.has(field):
            with errors_beside(self, field):
                described = {name: self.cleaned_data.get(name) for name in ("as_at", "currency", "source")}
                curve = self._flat() if field == "rate" else self._spot()
                self.figures = curve.changed(**{name: value for name, value in described.items() if value})

    def _flat(self) -> Curve:
        if self.cleaned_data["rate"] is None:
            raise InputError("Give the rate. It may be zero or negative.")
        return Curve.flat(self.cleaned_data["rate"])

    def _spot(self) -> Curve:
        if self.original and self.untouched("points"):
            return self.original.curve().changed(as_at=None, currency="", source="")
        reading = read_curve(self.cleaned_data["points"])
        self.notes += reading.notes
        return reading.curve


class CompanyForm(AssumptionForm):
    rating = forms.CharField(max_length=20, initial="A", help_text="The credit rating that its capital supports.")
    spread = PercentField(label="Target return over risk-free", least=0, most=1, help_text="Before tax.")
    tax_rate = PercentField(least=0)
    capital_ratios = CapitalRatiosField()

    def as_typed(self, version: AssumptionVersion) -> dict[str, Any]:
        return version.company().model_dump()

    def clean_tax_rate(self) -> float:
        if self.cleaned_data["tax_rate"] >= 1:
            raise forms.ValidationError("This must be below 100%.")
        return self.cleaned_data["tax_rate"]

    def clean(self) -> None:
        if self.has(*ReferenceCompany.model_fields):
            with errors_beside(self, "capital_ratios"):
                typed = {name: self.cleaned_data[name] for name in ReferenceCompany.model_fields}
                self.figures = ReferenceCompany.checked(**typed)


FORMS: dict[str, type[AssumptionForm]] = {"pattern": PatternForm, "curve": CurveForm, "company": CompanyForm}
