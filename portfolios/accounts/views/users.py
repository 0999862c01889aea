"""The administrator's pages."""

from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.formats import localize
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from portfolios.accounts import lockout, services
from portfolios.accounts.forms import NewUserForm, SetPasswordForm, UserForm
from portfolios.accounts.models import User
from portfolios.accounts.requests import Request
from portfolios.accounts.single_sign_on import identities
from portfolios.accounts.views.signing_in import require_passwords
from portfolios.pages.forms import errors_beside
from valuation.exhibits.tables import Cell, Column, Row, Table

_COLUMNS = [Column(label, "text") for label in ("Username", "Name", "Status", "Rights", "Last sign-in")]


def for_administrators(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def guarded(request: Request, **arguments: int) -> HttpResponse:
        if not request.user.is_superuser:
            raise PermissionDenied("Only an administrator can manage users.")
        return view(request, **arguments)

    return guarded


@for_administrators
def users(request: Request) -> HttpResponse:
    locked = lockout.locked_usernames()
    rows = [_row(user, user.username in locked) for user in User.objects.order_by("-is_active", "username")]
    note = "What a user may do in a portfolio depends on their role among its members."
    return render(request, "accounts/users.html", {"users": Table("Accounts", _COLUMNS, rows, note=note)})


def _row(user: User, locked: bool) -> Row:
    rights = "Creates portfolios" if user.creates_portfolios else "Member only"
    status = "Locked out" if locked else "Active"
    return [
        Cell(user.username, link=reverse("accounts:edit_user", args=[user.pk])),
        user.get_full_name(),
        status if user.is_active else "Deactivated",
        "Administrator" if user.is_superuser else rights,
        localize(user.last_login) if user.last_login else "Never",
    ]


@for_administrators
@sensitive_post_parameters()
def new_user(request: Request) -> HttpResponse:
    form = NewUserForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        user = services.create_user(actor=request.user, **form.account())
        messages.success(request, f"{user.username} can now sign in, and be made a member of a portfolio.")
        return redirect("accounts:users")
    return render(request, "accounts/new_user.html", {"form": form})


@for_administrators
def edit_user(request: Request, user_id: int) -> HttpResponse:
    account = get_object_or_404(User, pk=user_id)
    form = UserForm(request.POST if request.method == "POST" else None, instance=account)
    if form.is_valid():
        with errors_beside(form, "is_superuser" if form.cleaned_data["is_active"] else "is_active"):
            services.update_user(request.user, account, **form.cleaned_data)
            messages.success(request, f"The changes to {account.username} have been saved.")
            stepped_down = account == request.user and not (account.is_superuser and account.is_active)
            return redirect("home" if stepped_down else "accounts:users")
    context = {
        "form": form,
        "account": account,
        "locked": account.username in lockout.locked_usernames(),
        "identity": identities.linked().filter(user=account).first(),
    }
    return render(request, "accounts/edit_user.html", context)


@for_administrators
@sensitive_post_parameters()
def set_password(request: Request, user_id: int) -> HttpResponse:
    require_passwords()
    account = get_object_or_404(User, pk=user_id)
    if account == request.user:
        return redirect("accounts:change_password")
    form = SetPasswordForm(account, request.POST if request.method == "POST" else None)
    if form.is_valid():
        services.set_password(request.user, account, form.cleaned_data["new_password1"])
        messages.success(request, f"{account.username} has a new password.")
        return redirect("accounts:users")
    return render(request, "accounts/set_password.html", {"form": form, "account": account})


@for_administrators
@require_POST
def unlock(request: Request, user_id: int) -> HttpResponse:
    account = get_object_or_404(User, pk=user_id)
    services.unlock(request.user, account)
    messages.success(request, f"{account.username} is no longer locked out.")
    return redirect("accounts:users")


@for_administrators
@require_POST
def unlink(request: Request, user_id: int) -> HttpResponse:
    account = get_object_or_404(User, pk=user_id)
    identities.unlink(request.user, account)
    messages.success(request, f"{account.username} is no longer linked to the provider.")
    return redirect("accounts:users")
