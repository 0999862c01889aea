from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth_forms
from django.core.validators import MaxLengthValidator

from portfolios.accounts.models import User
from valuation.formatting import listed

_NAMES = ["first_name", "last_name", "email"]
_RIGHTS = ["creates_portfolios", "is_superuser"]
_LABELS = {
    "first_name": "First name (optional)",
    "last_name": "Last name (optional)",
    "email": "E-mail address (optional)",
    "is_superuser": "Administrator",
    "is_active": "Active",
}
_HELP = {
    "username": "Letters, digits and @ . + - _ only. It cannot be changed later.",
    "creates_portfolios": "Tick it for an actuary. Reviewers and auditors only need adding to a portfolio's members.",
    "is_superuser": "Manages users and may create portfolios. Sees a portfolio only as one of its members.",
    "is_active": "Untick to stop this user signing in. Their name stays on their work.",
}


class _NewPassword(forms.BaseForm):
    """Puts the rules, and any breach of them, beside the first of Django's two password fields."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        first, again = (field for name, field in self.fields.items() if name.endswith(("password1", "password2")))
        first.help_text = "At least 12 characters. Not a common password, not all digits, and not like the user's name."
        again.label, again.help_text = f"{first.label} again", ""

    def validate_password_for_user(self, user: Any, password_field_name: str = "password2") -> None:
        super().validate_password_for_user(user, password_field_name.replace("2", "1"))  # type: ignore[misc]


class _WithAddress(forms.BaseForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if settings.OIDC_ISSUER:
            self.fields["email"].help_text = "Whoever the provider verifies at this address can link to this account."


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": "That username and password do not match an active account. Capital letters matter in both.",
    }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # Django only tells the browser of this limit, and each failed name is stored.
        self.fields["username"].validators.append(MaxLengthValidator(150))


class ChangePasswordForm(_NewPassword, auth_forms.PasswordChangeForm):
    def save(self, commit: bool = True) -> Any:
        user: Any = super().save(commit=False)
        user.save(update_fields=["password"], actor=user)
        return user


class SetPasswordForm(_NewPassword, auth_forms.SetPasswordForm):
    pass


class FirstAdministratorForm(_WithAddress, _NewPassword, auth_forms.UserCreationForm):
    class Meta:
        model = User
        fields = ["username", *_NAMES]
        field_classes = {"username": auth_forms.UsernameField}
        labels = _LABELS
        help_texts = _HELP

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not settings.PASSWORD_SIGN_IN:
            del self.fields["password1"], self.fields["password2"]

    def account(self) -> dict[str, Any]:
        """The arguments of the service that creates the user."""
        details = {name: self.cleaned_data[name] for name in self.Meta.fields}
        return {**details, "password": self.cleaned_data.get("password1")}


class NewUserForm(FirstAdministratorForm):
    field_order = ["username", *_NAMES, "password1", "password2"]

    class Meta(FirstAdministratorForm.Meta):
        fields = ["username", *_NAMES, *_RIGHTS]


class UserForm(_WithAddress, forms.ModelForm):
    class Meta:
        model = User
        fields = [*_NAMES, *_RIGHTS, "is_active"]
        labels = _LABELS
        help_texts = _HELP

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if names := [f"“{portfolio}”" for portfolio in self.instance.sole_actuary_of()]:
            self.fields["successor"] = forms.ModelChoiceField(
                User.objects.filter(is_active=True).exclude(pk=self.instance.pk),
                label="If not active, hand over to",
                required=False,
                empty_label="Choose someone",
                help_text=f"Nobody else is an active actuary of {listed(names)}. Whoever you choose becomes one.",
            )

    def clean_successor(self) -> User | None:
        if self.cleaned_data["successor"] and self.cleaned_data.get("is_active"):
            raise forms.ValidationError("An active actuary adds others themselves, under Members.")
        return self.cleaned_data["successor"]
