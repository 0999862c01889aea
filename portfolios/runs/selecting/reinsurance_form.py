"""How a line's net claims are reached."""

from typing import Any

from django import forms

from portfolios.pages.forms import PercentField, keep_errors_of
from portfolios.runs.choices import Ceding
from portfolios.runs.models import LineChoices
from portfolios.runs.selecting.choices_form import ChoicesForm
from portfolios.runs.selecting.previews import net_projection, with_parts
from valuation.errors import InputError
from valuation.reserving.adjustments import NET_METHODS
from valuation.reserving.selections import Selections


class ReinsuranceForm(forms.Form):
    use_required_attribute = False

    form = forms.ChoiceField(
        label="Recoveries",
        choices={"": "No reinsurance", "net_triangle": "Gross less net", "share": "A share of the claims"},
        required=False,
    )
    net_method = forms.ChoiceField(label="The net claims are from", choices=NET_METHODS, required=False)
    share = PercentField(label="Share ceded", least=0, most=1)
    bad_debt = PercentField(label="Bad debt", least=0, most=1, required=False, help_text="Of the recoveries.")

    def __init__(self, data: Any, stored: LineChoices) -> None:
        self.stored, ceding = stored, stored.ceding
        initial = dict(ceding or {}) | {"bad_debt": (ceding and ceding.bad_debt) or None}
        if ceding is None or ceding.form != "net_triangle":
            initial["net_method"] = "follows_gross"
        super().__init__(data, initial=initial)

    def clean(self) -> None:
        needs = {"share": ["share", "bad_debt"], "net_triangle": ["net_method", "bad_debt"]}
        keep_errors_of(self, self.cleaned_data.get("form"), needs)

    def chosen(self) -> dict[str, Any]:
        typed = self.cleaned_data
        if not typed["form"]:
            return _ceding_parts(self.stored, None)
        if typed["form"] == "share":
            ceding = Ceding(form="share", share=typed["share"])
        else:
            ceding = Ceding(form="net_triangle", net_method=typed["net_method"] or self.initial["net_method"])
        return _ceding_parts(self.stored, ceding.changed(bad_debt=typed["bad_debt"] or 0.0))


class NetMethodForm(ChoicesForm):
    """All that there is to select for net triangles that take the gross selections."""

    net_method = forms.ChoiceField(label="The net claims are from", choices=NET_METHODS)

    def __init__(self, data: Any, stored: LineChoices, ceding: Ceding) -> None:
        super().__init__(data, stored, {"net_method": ceding.net_method})
        self.stored, self.ceding = stored, ceding

    def chosen(self) -> dict[str, Any]:
        return _ceding_parts(self.stored, self.ceding.changed(net_method=self.cleaned_data["net_method"]))


def _ceding_parts(stored: LineChoices, ceding: Ceding | None) -> dict[str, Any]:
    """What applies already is not stored again, so a line without reinsurance still takes net triangles that come."""
    if ceding == stored.ceding:
        return {}
    if ceding is None:
        return {"ceding": Ceding(form="none") if stored.has_net_triangle else None}
    is_parted = (ceding.form, ceding.net_method) == ("net_triangle", "own_selections")
    if is_parted and not stored.has_own_net_selections and stored.choices.net_selections == Selections():
        return {"ceding": ceding, "net_selections": _followed(stored, ceding)}
    return {"ceding": ceding}


def _followed(stored: LineChoices, ceding: Ceding) -> Selections:
    """What the net would take from the gross, so that parting them moves no figure. Where it cannot follow, nothing."""
    try:
        projection = net_projection(with_parts(stored, {"ceding": ceding.changed(net_method="follows_gross")}))
    except InputError:
        return Selections()
    return projection.data.selections
