"""The forms that create, copy and revise a pattern or a reference company, and what a curve's shares with them."""

from typing import Any

from django import forms

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.capital_ratios import CapitalRatiosField
from portfolios.assumptions.forms.fields import GrainField, ListField, NameField, PatternKindField
from portfolios.assumptions.forms.reading import ReadingForm
from portfolios.assumptions.forms.versioned import VersionForm, in_full
from portfolios.assumptions.models import AssumptionVersion
from portfolios.assumptions.services import Figures
from portfolios.pages.forms import PercentField, errors_beside
from valuation.margins.company import ReferenceCompany
from valuation.periods import MOST_PERIODS
from valuation.reading.lists.series import read_pattern


class AssumptionForm(VersionForm):
    """Opens with the figures of `original`, if there is one. Once it is valid, `figures` holds the new ones."""

    version_page = "assumptions:version"
    figures: Figures

    name = NameField()

    def __init__(self, request: Request, original: AssumptionVersion | None, **initial: Any) -> None:
        super().__init__(request, (self.as_typed(original) if original else {}) | initial)
        self.original = original

    def as_typed(self, version: AssumptionVersion) -> dict[str, Any]:
        raise NotImplementedError

    def has(self, *names: str) -> bool:
        return all(name in self.cleaned_data for name in names)


class PatternForm(AssumptionForm, ReadingForm):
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
        if self.has("kind", "grain", "first_age") and self.readable("shares"):
            with self.reading("shares"):
                self.figures = self._pattern(self.cleaned_data)

    def _pattern(self, typed: dict[str, Any]) -> Figures:
        first_age = typed["first_age"] if typed["kind"] == "development" else None
        if self.original and self.unchanged("shares"):
            self.kept = self.original.upload
            return self.original.pattern().changed(kind=typed["kind"], grain=typed["grain"], first_age=first_age)
        content, options = self.given("shares")
        pattern = read_pattern(content, typed["kind"], typed["grain"], options, self.remarks)
        if self.attached:
            self.hold_until_seen(pattern.shares)
        return pattern.changed(first_age=first_age) if first_age else pattern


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
