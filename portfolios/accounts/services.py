from typing import Any

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils import timezone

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
def update_user(actor: User, user: User, successor: User | None = None, **details: Any) -> None:
    """A `successor` becomes an actuary of each portfolio that would be left with none, once the user is inactive."""
    before, was_active = list(administrators().select_for_update()), User.objects.get(pk=user.pk).is_active
    changes.update(actor, "user.changed", user, None, **details)
    if before and not administrators().exists():
        raise InputError(f"{user.username} is the only administrator. Make someone else an administrator first.")
    if not user.is_active and (was_active or successor):
        deactivated.send(User, actor=actor, user=user, successor=successor)
    if user.is_active and not was_active:
        _end_sessions(user)


def _end_sessions(user: User) -> None:
    """Django refuses an inactive user's sessions but keeps them, so they would come back to life with the account."""
    live = Session.objects.filter(expire_date__gt=timezone.now()).iterator()
    theirs = [session.pk for session in live if session.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=theirs).delete()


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
