from typing import Any

from django import forms

from portfolios.accounts.models import User
from portfolios.assumptions.forms.fields import VersionField
from portfolios.assumptions.models import Assumption
from portfolios.books.forms.guarded import shown_in
from portfolios.books.models import Line
from portfolios.pages.forms import PercentField
from portfolios.runs.forms.capital import CapitalForm
from portfolios.runs.forms.parameters import ParametersForm
from portfolios.runs.forms.period import PeriodForm
from portfolios.runs.forms.simulation import SimulationForm
from portfolios.runs.models import Valuation


class BasisForm(PeriodForm, SimulationForm):
    """A valuation's choices, with a small form for each method and each line.

    What is not posted stays as it is, such as a line that was added while the page was open.
    """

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
        if data is not None:
            ticked = {"add_bases": data.getlist("add_bases")}
            data = BasisForm(None, valuation).shown() | dict(data.items()) | ticked
        super().__init__(data, valuation)
        self.methods = [ParametersForm(data, key, method) for key, method in self.every_method.items()]
        self.lines = [CapitalForm(data, stored) for stored in self.valued]

    def shown(self) -> dict[str, Any]:
        return shown_in(self, *self.methods, *self.lines)

    def stored(self) -> Any:
        return self.shown(), self.bases

    def doubts_capital(self) -> bool:
        return any(part.doubts for part in self.lines)

    def is_valid(self) -> bool:
        parts: list[forms.Form] = [*self.methods, *self.lines]
        return all([super().is_valid(), *(part.is_valid() for part in parts)])

    def by_line(self) -> dict[Line, dict[str, Any]]:
        capital = {form.line: form.chosen() for form in self.lines}
        return {line: parts | capital.get(line, {}) for line, parts in super().by_line().items()}

    def save(self, actor: User) -> Valuation:
        kept = [form for form in self.methods if not form.cleaned_data.get("remove")]
        self.valuation.methods = {form.key: form.chosen().model_dump(exclude_defaults=True) for form in kept}
        return super().save(actor)
