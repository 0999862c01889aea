from django import forms

from portfolios.accounts.models import User
from portfolios.runs.models import Run
from valuation.periods import in_words

_OFFERED = 200


class LongSelect(forms.Select):
    """Django's draws a template for each option, which would be most of the page's time."""

    template_name = "runs/long_select.html"


class OtherRunForm(forms.Form):
    """The run to set beside this one: at first the one before it. Any run that the user may see can be named."""

    other = forms.IntegerField(label="Compare with", min_value=1, max_value=2**31, widget=LongSelect)

    def __init__(self, query: dict[str, str], user: User, run: Run) -> None:
        self.visible = Run.objects.finished().of_reserves().filter(portfolio__members__user=user).exclude(pk=run.pk)
        listed = self.visible.order_by("-pk").values_list("pk", "portfolio__name", "number", "date")
        own, others = list(listed.filter(portfolio=run.portfolio)[:_OFFERED]), listed.exclude(portfolio=run.portfolio)
        self.offered = [*own, *others[:_OFFERED]]
        first = next((pk for pk, *_ in own if pk < run.pk), self.offered[0][0] if self.offered else "")
        super().__init__({"other": first} | query)
        choices = [(pk, f"{name}, run {number}, at {in_words(day)}") for pk, name, number, day in self.offered]
        self.fields["other"].widget.choices = choices

    def clean_other(self) -> int:
        if not self.visible.filter(pk=self.cleaned_data["other"]).exists():
            raise forms.ValidationError("Choose another finished run.")
        return self.cleaned_data["other"]
