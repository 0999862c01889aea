from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.core.validators import MaxLengthValidator

from portfolios.accounts.models import User

_NAMES = ["first_name", "last_name", "email"]
_RIGHTS = ["creates_portfolios", "is_superuser"]
_LABELS = {"email": "E-mail address", "is_superuser": "Administrator", "is_active": "Active"}
_HELP = {
    "username": "Letters, digits and @ . + - _ only. It cannot be changed later.",
    "is_superuser": "Manages users and may create portfolios. Sees a portfolio only as one of its members.",
    "is_active": "Untick to stop this user signing in. Their name stays on their work.",
}


def _word_passwords(first: forms.Field, again: forms.Field) -> None:
    first.help_text = "At least 12 characters. Not a common password, not all digits, and not like the user's name."
    again.label, again.help_text = f"{first.label} again", ""


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": "That username and password do not match an active account. Capital letters matter in both.",
    }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # Django only tells the browser of this limit, and each failed name is stored.
        self.fields["username"].validators.append(MaxLengthValidator(150))


class ChangePasswordForm(auth_forms.PasswordChangeForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        _word_passwords(self.fields["new_password1"], self.fields["new_password2"])


class SetPasswordForm(auth_forms.SetPasswordForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        _word_passwords(self.fields["new_password1"], self.fields["new_password2"])


class FirstAdministratorForm(auth_forms.UserCreationForm):
    class Meta:
        model = User
        fields = ["username", *_NAMES]
        field_classes = {"username": auth_forms.UsernameField}
        labels = _LABELS
        help_texts = _HELP

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        _word_passwords(self.fields["password1"], self.fields["password2"])

    def account(self) -> dict[str, Any]:
        """The arguments of the service that creates the user."""
        details = {name: self.cleaned_data[name] for name in self.Meta.fields}
        return {**details, "password": self.cleaned_data["password1"]}


class NewUserForm(FirstAdministratorForm):
    field_order = ["username", *_NAMES, "password1", "password2"]

    class Meta(FirstAdministratorForm.Meta):
        fields = ["username", *_NAMES, *_RIGHTS]


class UserForm(forms.ModelForm):
    class Meta:
        model = User
        fields = [*_NAMES, *_RIGHTS, "is_active"]
        labels = _LABELS
        help_texts = _HELP
