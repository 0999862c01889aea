from django import forms

from portfolios.pages.forms import CountField
from valuation.reserving.uncertainty.bootstrap import FEWEST_SIMULATIONS, MOST_SIMULATIONS


class SimulationForm(forms.Form):
    simulations = CountField(least=0, most=MOST_SIMULATIONS, help_text="For each triangle. 0 leaves the bootstrap out.")
    seed = CountField(least=0, most=2**31 - 1, help_text="The same seed gives the same figures.")

    def clean_simulations(self) -> int:
        if 0 < self.cleaned_data["simulations"] < FEWEST_SIMULATIONS:
            raise forms.ValidationError(f"Give at least {FEWEST_SIMULATIONS}, or 0.")
        return self.cleaned_data["simulations"]
