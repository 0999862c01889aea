from typing import Any

from django import forms

from portfolios.accounts.models import User
from portfolios.books.forms.guarded import GuardedForm
from portfolios.runs.bases import LONGEST_NAME, BasisChoice
from portfolios.runs.forms.parameters import ParametersForm
from portfolios.runs.forms.period import curve_field
from portfolios.runs.models import Valuation
from portfolios.runs.named_data import valued_lines
from portfolios.runs.requirements import foreign_lines
from portfolios.runs.valuations import save_valuation
from valuation.bases import REGIMES


class ReportingBasisForm(GuardedForm):
    """The valuation's reporting basis at `place`, or past the last, a new one. Only the chosen method is read."""

    use_required_attribute = False

    name = forms.CharField(max_length=LONGEST_NAME)
    regime = forms.ChoiceField(
        choices={key: words.name for key, words in REGIMES.items()},
        help_text="It sets the words in the reports, such as technical provisions or risk adjustment.",
    )
    side = forms.ChoiceField(label="Booked", choices={"gross": "Gross", "net": "Net of reinsurance"})
    method = forms.ChoiceField(label="Margin method")

    def __init__(self, data: Any, valuation: Valuation, place: int) -> None:
        self.valuation, self.place, self.bases = valuation, place, valuation.reporting_bases()
        self.is_new, self.methods = place == len(self.bases), valuation.every_method()
        basis = BasisChoice(name="Management", method=next(iter(self.methods))) if self.is_new else self.bases[place]
        curves = {f"curve-{currency}": pk for currency, pk in basis.curves.items()}
        super().__init__(data, initial=dict(basis) | {"side": "net" if basis.net else "gross"} | curves)
        self.fields["method"].choices = {key: method.label for key, method in self.methods.items()}  # type: ignore[attr-defined]
        self.currencies = [valuation.currency, *foreign_lines(valuation, valued_lines(valuation))]
        for currency in self.currencies:
            self.fields[f"curve-{currency}"] = curve_field(f"Yield curve for {currency}", "The valuation's")
        shown = self.methods | {basis.method: basis.margin_method(self.methods)}
        self.parts = {key: ParametersForm(data, key, method.changed(title="")) for key, method in shown.items()}

    def curves(self) -> list[forms.BoundField]:
        return [self[f"curve-{currency}"] for currency in self.currencies]

    def stored(self) -> Any:
        return self.bases, self.methods

    def clean_name(self) -> str:
        name = self.cleaned_data["name"]
        if any(each.name.casefold() == name.casefold() for place, each in enumerate(self.bases) if place != self.place):
            raise forms.ValidationError(f"There is already a reporting basis called “{name}”.")
        return name

    def is_valid(self) -> bool:
        is_valid, part = super().is_valid(), self.parts.get(self.data.get("method", ""))
        return part is not None and part.is_valid() and is_valid

    def save(self, actor: User) -> None:
        typed = self.cleaned_data
        usual, chosen = self.methods[typed["method"]], self.parts[typed["method"]].cleaned_data
        basis = BasisChoice.checked(
            name=typed["name"],
            regime=typed["regime"],
            method=typed["method"],
            parameters={name: value for name, value in chosen.items() if value != getattr(usual, name)},
            net=typed["side"] == "net",
            curves={currency: curve.pk for currency in self.currencies if (curve := typed[f"curve-{currency}"])},
        )
        self._replace(actor, [basis])

    def remove(self, actor: User) -> None:
        self._replace(actor, [])

    def _replace(self, actor: User, with_these: list[BasisChoice]) -> None:
        bases = [*self.bases[: self.place], *with_these, *self.bases[self.place + 1 :]]
        self.valuation.bases = [basis.model_dump(mode="json") for basis in bases]
        save_valuation(actor, self.valuation)
