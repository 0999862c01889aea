"""The forms that create, copy and revise a pattern or a reference company, and what a curve's shares with them."""

from typing import Any

from django import forms

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.capital_ratios import ByClassField
from portfolios.assumptions.forms.fields import GrainField, ListField, NameField, PatternKindField
from portfolios.assumptions.forms.reading import ReadingForm
from portfolios.assumptions.forms.versioned import VersionForm, as_stored, in_full
from portfolios.assumptions.models import AssumptionVersion
from portfolios.assumptions.services import Figures
from portfolios.pages.forms import NumberField, PercentField, RateField, errors_beside, keep_errors_of
from valuation.margins.company import HIGHEST_CAPITAL_RATIO, ReferenceCompany, RegulatoryFactor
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
        if self.original:
            pattern = pattern.changed(shares=as_stored(pattern.shares, self.original.pattern().shares))
        if self.attached:
            self.hold_until_seen(pattern.shares)
        return pattern.changed(first_age=first_age) if first_age else pattern


class CompanyForm(AssumptionForm):
    rating = forms.CharField(max_length=20, initial="A", help_text="The credit rating that its capital supports.")
    target = forms.ChoiceField(
        label="Its target return is",
        choices={"": "Over risk-free, before tax", "after_tax": "In total, after tax"},
        required=False,
    )
    spread = RateField(label="Target return over risk-free", least=0, most=1)
    after_tax_return = RateField(
        label="Target return after tax",
        least=0,
        most=1,
        help_text="It is grossed up for tax, and risk-free is taken off.",
    )
    tax_rate = PercentField(least=0, most=0.9)
    capital_ratios = ByClassField(
        "Capital ratio by class of business",
        "Type or paste one class to a row, then its capital, such as Motor 15%.",
        least=0,
        most=HIGHEST_CAPITAL_RATIO,
    )
    fixed_factors = ByClassField(
        "Fair value factor by class",
        "For the fixed factor method, such as Motor -5%.",
        least=-1,
        most=10,
        required=False,
    )
    derived_class = NameField(label="Class", required=False)
    factor = PercentField(label="Regulatory factor", least=0, most=10, help_text="On undiscounted reserves.")
    uplift = NumberField(label="Uplift", least=0, most=10, help_text="For the rating, such as 1.5.")
    discounted_share = PercentField(label="Discounted ÷ undiscounted", least=0.01, most=10)

    def as_typed(self, version: AssumptionVersion) -> dict[str, Any]:
        company = version.company()
        return dict(company) | {"target": "" if company.after_tax_return is None else "after_tax"}

    def clean(self) -> None:
        typed = self.cleaned_data
        keep_errors_of(self, typed.get("target"), {"": ["spread"], "after_tax": ["after_tax_return"]})
        keep_errors_of(self, bool(typed.get("derived_class")), {True: list(RegulatoryFactor.model_fields)})
        if self.errors.keys() - {"name", "note"}:
            return
        ratios, derivations = self._with_derived(typed["capital_ratios"])
        with errors_beside(self, "capital_ratios"):
            self.figures = ReferenceCompany.checked(
                **{name: typed[name] for name in ("rating", "tax_rate", "fixed_factors")},
                spread=typed.get("spread") or 0.0,
                after_tax_return=typed["after_tax_return"] if typed["target"] else None,
                capital_ratios=ratios,
                derivations=derivations,
            )

    def _with_derived(self, ratios: dict[str, float]) -> tuple[dict[str, float], dict[str, RegulatoryFactor]]:
        """An earlier derivation is kept for as long as its ratio is."""
        typed, earlier = self.cleaned_data, self.original.company().derivations if self.original else {}
        derivations = {name: how for name, how in earlier.items() if ratios.get(name) == how.ratio}
        if name := typed["derived_class"]:
            name = next((known for known in ratios if known.casefold() == name.casefold()), name)
            derivations[name] = RegulatoryFactor(**{part: typed[part] for part in RegulatoryFactor.model_fields})
        return ratios | {name: how.ratio for name, how in derivations.items()}, derivations
