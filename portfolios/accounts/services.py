from typing import Any

from django.db.models import QuerySet
from django.dispatch import Signal

from portfolios.accounts import lockout
from portfolios.accounts.models import User
from portfolios.audit import changes, trail
from valuation.errors import InputError

deactivated = Signal()


def administrators() -> QuerySet[User]:
    return User.objects.filter(is_superuser=True, is_active=True)


def create_user(username: str, password: str | None, *, actor: User | None = None, **details: Any) -> User:
    user = User(username=username, **details)
    user.clean()
    user.set_password(password)
    user.save(actor=actor)
    # Failures are counted by name, even before anyone has that name.
    lockout.unlock(user)
    return user


@trail.writing()
def create_first_administrator(username: str, password: str | None, **details: Any) -> User:
    if administrators().exists():
        raise InputError("There is an administrator already. Ask them for an account.")
    return create_user(username, password, is_superuser=True, **details)


@trail.writing()
def update_user(actor: User, user: User, **details: Any) -> None:
    before = list(administrators().select_for_update())
    changes.update(actor, "user.changed", user, None, **details)
    if before and not administrators().exists():
        raise InputError(f"{user.username} is the only administrator. Make someone else an administrator first.")
    if not user.is_active:
        deactivated.send(User, actor=actor, user=user)


def set_password(actor: User, user: User, password: str) -> None:
    """Also unlocks the user, and signs them out everywhere."""
    user.set_password(password)
    user.save(update_fields=["password"], actor=actor)
    unlock(actor, user)


@trail.writing()
def unlock(actor: User, user: User) -> None:
    if user.username in lockout.locked_usernames():
        trail.record(actor, "user.unlocked", trail.person(user))
    lockout.unlock(user)
