from typing import Any

from django import forms

from portfolios.accounts.models import User
from portfolios.runs.models import Run
from valuation.periods import in_words

_OFFERED = 200
_LISTED = ("pk", "portfolio__name", "number", "date", "beside", "scenario")


class LongSelect(forms.Select):
    """Django's draws a template for each option, which would be most of the page's time."""

    template_name = "runs/long_select.html"


class OtherRunForm(forms.Form):
    """The run to set beside this one: at first the one before it, or that of which it is a scenario.

    Any run that the user may see can be named.
    """

    other = forms.IntegerField(label="Compare with", min_value=1, max_value=2**31, widget=LongSelect)

    def __init__(self, query: dict[str, str], user: User, run: Run) -> None:
        self.visible = Run.objects.finished().filter(contract=None, portfolio__members__user=user).exclude(pk=run.pk)
        listed = self.visible.order_by("-pk").values_list(*_LISTED, named=True)
        own, others = list(listed.filter(portfolio=run.portfolio)[:_OFFERED]), listed.exclude(portfolio=run.portfolio)
        self.offered = [*own, *others[:_OFFERED]]
        earlier = (each for each in own if each.pk < run.pk and each.beside is None)
        first = run.beside_id or next((each.pk for each in (*earlier, *self.offered)), "")
        super().__init__({"other": first} | query)
        self.fields["other"].widget.choices = [(each.pk, _name(each)) for each in self.offered]

    def clean_other(self) -> int:
        if not self.visible.filter(pk=self.cleaned_data["other"]).exists():
            raise forms.ValidationError("Choose another finished run.")
        return self.cleaned_data["other"]


def _name(run: Any) -> str:
    scenario = f", {run.scenario}" if run.scenario else ""
    return f"{run.portfolio__name}, run {run.number}, at {in_words(run.date)}{scenario}"
