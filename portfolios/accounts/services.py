from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from portfolios.accounts import lockout
from portfolios.accounts.models import User
from valuation.errors import InputError


def administrators() -> QuerySet[User]:
    return User.objects.filter(is_superuser=True, is_active=True)


def create_user(username: str, password: str, **details: Any) -> User:
    user = User.objects.create_user(username, password=password, **details)
    # Failures are counted by name, even before anyone has that name.
    lockout.unlock(user)
    return user


@transaction.atomic
def create_first_administrator(username: str, password: str, **details: Any) -> User:
    if administrators().exists():
        raise InputError("There is an administrator already. Ask them for an account.")
    return create_user(username, password, is_superuser=True, **details)


@transaction.atomic
def update_user(user: User, **details: Any) -> None:
    before = list(administrators().select_for_update())
    User.objects.filter(pk=user.pk).update(**details)
    if before and not administrators().exists():
        raise InputError(f"{user.username} is the only administrator. Make someone else an administrator first.")


def set_password(user: User, password: str) -> None:
    """Also unlocks the user, and signs them out everywhere."""
    user.set_password(password)
    user.save(update_fields=["password"])
    lockout.unlock(user)
