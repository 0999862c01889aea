from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from portfolios.accounts import services, setup_link
from portfolios.accounts.forms import ChangePasswordForm, FirstAdministratorForm, SignInForm
from portfolios.pages.forms import errors_beside


def require_passwords() -> None:
    if not settings.PASSWORD_SIGN_IN:
        raise PermissionDenied(f"Passwords are not used here. Everyone signs in with {settings.OIDC_NAME}.")


class SignIn(auth_views.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm
    redirect_authenticated_user = True

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(needs_administrator=not services.administrators().exists(), **context)

    def post(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        require_passwords()
        return super().post(request, *args, **options)


class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):
    template_name = "accounts/change_password.html"
    form_class = ChangePasswordForm
    success_url = reverse_lazy("home")
    success_message = "Your password has been changed."

    def get_form_kwargs(self) -> dict[str, Any]:
        require_passwords()
        arguments = super().get_form_kwargs()
        if not arguments["user"].has_usable_password():
            raise PermissionDenied("Your account has no password to change. An administrator can set one.")
        return arguments


# Open to all, or a tab whose session had ended would be sent to sign in and then back here.
sign_out = login_not_required(auth_views.LogoutView.as_view(next_page="accounts:sign_in"))


def locked_out(request: HttpRequest, response: HttpResponse, credentials: dict[str, str]) -> HttpResponse:
    """What django-axes answers in place of `response`."""
    context = {
        "username": credentials["username"],
        "failures": settings.AXES_FAILURE_LIMIT,
        "minutes": round(settings.AXES_COOLOFF_TIME.total_seconds() / 60),
    }
    return render(request, "accounts/locked_out.html", context, status=429)


@login_not_required
@never_cache
@sensitive_post_parameters()
def set_up(request: HttpRequest, token: str) -> HttpResponse:
    if services.administrators().exists():
        raise PermissionDenied("This link no longer works, since there is an administrator. Ask them for an account.")
    if not setup_link.is_genuine(token):
        raise PermissionDenied("This link is incomplete or over a day old. Start the server again for a new one.")
    form = FirstAdministratorForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with errors_beside(form, None):
            user = services.create_first_administrator(**form.account())
            login(request, user, backend="django.contrib.auth.backends.ModelBackend")
            messages.success(request, "You are the administrator. Add your colleagues here, or go to Portfolios.")
            return redirect("accounts:users")
    return render(request, "accounts/set_up.html", {"form": form})
