"""The forms for a portfolio, its lines and its members."""

from typing import Any

from django import forms

from portfolios.accounts.models import User
from portfolios.assumptions.forms.fields import CurrencyField, NameField
from portfolios.assumptions.selectors import business_classes
from portfolios.books.forms.guarded import GuardedForm
from portfolios.books.models import DataVersion, Line, Portfolio, Role


class PortfolioForm(GuardedForm):
    name = NameField(label="Portfolio name")
    currency = CurrencyField()
    unit = forms.TypedChoiceField(label="Amounts are in", choices=Portfolio.Unit.choices, coerce=int)
    decimals = forms.TypedChoiceField(
        label="Decimals shown",
        choices=[("", "Automatic"), *((count, str(count)) for count in range(7))],
        coerce=int,
        empty_value=None,
        required=False,
    )

    def __init__(self, data: Any, user: User, portfolio: Portfolio | None = None) -> None:
        self.portfolio = portfolio
        self.others = [other for other in Portfolio.objects.visible_to(user).order_by("pk") if other != portfolio]
        super().__init__(data, initial=forms.model_to_dict(portfolio) if portfolio else self._like_the_last())

    def _like_the_last(self) -> dict[str, Any]:
        return {"currency": self.others[-1].currency if self.others else "GBP"}

    def clean_name(self) -> str:
        name = self.cleaned_data["name"]
        if self.portfolio and name == self.portfolio.name:
            return name
        for other in self.others:
            if other.name.casefold() == name.casefold():
                raise forms.ValidationError(
                    f"You already have {'an archived' if other.archived else 'a'} portfolio called “{other}”."
                )
        return name


class LineForm(GuardedForm):
    name = NameField(label="Line name")
    business_class = forms.ChoiceField(
        label="Class of business",
        help_text="It picks the line's capital ratio. For more classes, add a reference company that has them.",
    )
    source = forms.ChoiceField(
        label="Best estimate from", choices=Line.Source.choices, initial=Line.Source.TRIANGLE, widget=forms.RadioSelect
    )
    currency = CurrencyField(required=False, help_text="Of its amounts. Leave it blank for the portfolio's.")
    left_out = forms.MultipleChoiceField(
        label="Triangles to leave out",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="For one that is wrong or is no longer kept up to date. Its versions are kept.",
    )

    def __init__(self, data: Any, line: Line | None = None, *, prefix: str | None = None, name: str = "") -> None:
        initial = forms.model_to_dict(line) if line else {"name": name, "business_class": "Liability"}
        super().__init__(data, initial=initial, prefix=prefix)
        choices = {name: name for name in business_classes()}
        saved = set(line.versions.values_list("kind", flat=True)) if line else set()
        if optional := {kind.value: kind.label for kind in DataVersion.TRIANGLES[1:] if kind in saved}:
            self.fields["left_out"].choices = optional  # type: ignore[attr-defined]
        else:
            del self.fields["left_out"]
        if line:
            choices.setdefault(line.business_class, f"{line.business_class} (in no reference company)")
        self.fields["business_class"].choices = choices  # type: ignore[attr-defined]


class NewMemberForm(forms.Form):
    user = forms.ModelChoiceField(User.objects.none(), label="Person", empty_label="Choose someone")
    role = forms.ChoiceField(choices=Role.choices, initial=Role.REVIEWER)

    def __init__(self, data: Any, portfolio: Portfolio) -> None:
        super().__init__(data)
        self.candidates = User.objects.filter(is_active=True).exclude(memberships__portfolio=portfolio)
        self.fields["user"].queryset = self.candidates  # type: ignore[attr-defined]


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=Role.choices)
