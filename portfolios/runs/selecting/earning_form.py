"""The kind of a line's origins and premium, and the earned shares that are typed for one date."""

from typing import Any

from django import forms

from portfolios.pages.forms import PercentField
from portfolios.runs.models import LineChoices
from valuation.reserving.earning import ORIGIN_KINDS, PREMIUM_KINDS, Earning
from valuation.reserving.exposure import ages_of, months_to_earn
from valuation.reserving.triangle import Triangle


class EarningForm(forms.Form):
    """`share_fields` names a field for the newest origin, and for each that is open on either kind of origin."""

    use_required_attribute = False

    origins = forms.ChoiceField(label="The origins are", choices=ORIGIN_KINDS, required=False)
    premium = forms.ChoiceField(
        label="An open origin's premium is", choices={"": "As the data show"} | PREMIUM_KINDS, required=False
    )

    def __init__(self, data: Any, stored: LineChoices, lead: Triangle) -> None:
        self.choices, self.lead = stored.choices, lead
        earning, newest = self.choices.earning, lead.origins[-1]
        super().__init__(data, prefix="earning", initial={"origins": earning.origins, "premium": earning.premium})
        # Valuations from 0.2.0, and programs written for it, hold the newest origin's share among the adjustments.
        shares = {newest: self.choices.adjustments.earned_share} | earning.shares
        may_be_open = ages_of(lead) < months_to_earn(lead, Earning(origins="underwriting"))
        self.share_fields = {
            origin: f"share{start:%Y%m}"
            for origin, start, is_open in zip(lead.origins, lead.starts, may_be_open, strict=True)
            if is_open or origin in shares
        }
        for origin, name in self.share_fields.items():
            self.fields[name] = PercentField(
                label=f"Manual earned share of {origin}, %", least=0, most=1, required=False
            )
            self.initial[name] = shares.get(origin)

    def chosen(self) -> dict[str, Any]:
        typed, adjustments = self.cleaned_data, self.choices.adjustments
        earning = Earning(
            origins=typed["origins"] or self.choices.earning.origins,
            premium=typed["premium"] or None,
            shares={origin: typed[name] for origin, name in self.share_fields.items() if typed[name] is not None},
        )
        if adjustments.earned_share is None:
            return {"earning": earning}
        return {"earning": earning, "adjustments": adjustments.changed(earned_share=None)}
