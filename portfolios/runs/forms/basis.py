from typing import Any

from django import forms

from portfolios.accounts.models import User
from portfolios.assumptions.forms.fields import VersionField
from portfolios.assumptions.models import Assumption
from portfolios.books.forms.guarded import GuardedForm, shown_in
from portfolios.pages.forms import DateField, PercentField
from portfolios.runs.forms.capital import CapitalForm
from portfolios.runs.forms.parameters import ParametersForm
from portfolios.runs.forms.simulation import SimulationForm
from portfolios.runs.models import Valuation
from portfolios.runs.valuations import choices_of, lines_of, save_valuation
from valuation.discounting.curves import HIGHEST_RATE


class BasisForm(GuardedForm, SimulationForm):
    """A valuation's choices, with a small form for each method and each line.

    What is not posted stays as it is, such as a line that was added while the page was open.
    """

    use_required_attribute = False

    date = DateField(label="Valuation date", help_text="A triangle's later diagonals are left out.")
    curve = VersionField(Assumption.Kind.CURVE, label="Yield curve", required=False, empty_label="A flat rate")
    flat_rate = PercentField(
        label="Risk-free rate", above=-1, most=HIGHEST_RATE, help_text="A year, at every term. It may be zero or less."
    )
    company = VersionField(
        Assumption.Kind.COMPANY,
        label="Reference company",
        help_text="The notional buyer of the liabilities. It sets the capital ratios and the target return.",
    )
    timing = forms.ChoiceField(label="Payments fall", choices=Valuation.Timing.choices)
    capital_growth = PercentField(
        label="Growth of the capital ratios", above=-1, most=1, help_text="A year, as the claims age (GIRO 2006, 9.5)."
    )

    def __init__(self, data: Any, valuation: Valuation) -> None:
        data = None if data is None else BasisForm(None, valuation).stored() | dict(data.items())
        super().__init__(data, initial={name: getattr(valuation, name) for name in self.base_fields})
        self.valuation = valuation
        self.methods = [ParametersForm(data, key, method) for key, method in valuation.every_method().items()]
        self.lines = [CapitalForm(data, choices_of(valuation, line)) for line in lines_of(valuation)]

    def stored(self) -> dict[str, Any]:
        return shown_in(self, *self.methods, *self.lines)

    def doubts_capital(self) -> bool:
        return any(part.doubts for part in self.lines)

    def clean(self) -> None:
        if self.cleaned_data.get("curve"):
            self.errors.pop("flat_rate", None)

    def is_valid(self) -> bool:
        parts: list[forms.Form] = [*self.methods, *self.lines]
        return all([super().is_valid(), *(part.is_valid() for part in parts)])

    def save(self, actor: User) -> Valuation:
        for name, chosen in self.cleaned_data.items():
            setattr(self.valuation, name, chosen)
        kept = [form for form in self.methods if not form.cleaned_data.get("remove")]
        self.valuation.methods = {form.key: form.chosen().model_dump(exclude_defaults=True) for form in kept}
        return save_valuation(actor, self.valuation, {form.line: form.chosen() for form in self.lines})
