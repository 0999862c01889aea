"""Which account belongs to the person whom the provider vouches for. Once linked, only the subject decides."""

import re
import unicodedata
from collections.abc import Mapping
from itertools import count
from typing import Any

from django.conf import settings
from django.db.models import QuerySet

from portfolios.accounts import services
from portfolios.accounts.models import Identity, User
from portfolios.audit import trail
from valuation.errors import InputError

Claims = Mapping[str, Any]


def linked() -> QuerySet[Identity]:
    return Identity.objects.filter(issuer=settings.OIDC_ISSUER)


@trail.writing()
def account_for(claims: Claims) -> User:
    identity = linked().filter(subject=_subject(claims)).first()
    user = identity.user if identity else _with_the_address(claims)
    if user is None:
        return _created(claims)
    if not user.is_active:
        raise InputError("Your account has been deactivated. Ask an administrator.")
    if identity is None:
        link(user, claims, "verified e-mail address")
    return user


@trail.writing()
def link(user: User, claims: Claims, proof: str) -> None:
    subject = _subject(claims)
    if linked().filter(user=user).exists():
        raise InputError(f"The account {user.username} is already linked. An administrator can unlink it.")
    if linked().filter(subject=subject).exists():
        raise InputError("That sign-in is already linked to another account. An administrator can unlink it.")
    identity = Identity.objects.create(user=user, issuer=settings.OIDC_ISSUER, subject=subject)
    trail.record(user, "user.linked", trail.person(user), after=identity.facts() | {"linked_by": proof})


@trail.writing()
def unlink(actor: User, user: User) -> None:
    for identity in linked().filter(user=user):
        trail.record(actor, "user.unlinked", trail.person(user), before=identity.facts())
        identity.delete()


def _with_the_address(claims: Claims) -> User | None:
    """Refuses rather than make a second account for someone who seems to have one."""
    address = _text(claims, "email", 320)
    holders = list(User.objects.filter(email__iexact=address)) if address else []
    if not holders:
        return None
    # A database's idea of case may take a letter outside ASCII for one inside it.
    same = holders[0].email == address or (address + holders[0].email).isascii()
    if len(holders) > 1 or not same or not _verified(claims):
        cause = "more than one account has it" if len(holders) > 1 else "the provider has not verified it"
        raise InputError(
            f"The address {address} is in use here, but cannot show which account is yours: {cause}. "
            "Sign in with your password and link your account, or ask an administrator."
        )
    return holders[0]


def _created(claims: Claims) -> User:
    if not settings.OIDC_CREATES_USERS:
        raise InputError("You have no account here. Ask an administrator to make one with your e-mail address.")
    user = services.create_user(
        _free_username(claims),
        None,
        first_name=_text(claims, "given_name", 150),
        last_name=_text(claims, "family_name", 150),
        email=_text(claims, "email", 254) if _verified(claims) else "",
    )
    link(user, claims, "first sign-in")
    return user


def _free_username(claims: Claims) -> str:
    wanted = _text(claims, "preferred_username", 254) or _text(claims, "email", 254).partition("@")[0]
    stem = re.sub(r"[^\w.@+-]", "", unicodedata.normalize("NFKC", wanted))[:140] or "user"
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(name for name in names if not User.objects.filter(username__iexact=name).exists())


def _subject(claims: Claims) -> str:
    subject = _text(claims, "sub", 255)
    if not subject or subject != claims["sub"]:
        raise InputError("The provider's identifier for you is not text of up to 255 characters.")
    return subject


def _verified(claims: Claims) -> bool:
    return claims.get("email_verified") in (True, "true")


def _text(claims: Claims, name: str, longest: int) -> str:
    value = claims.get(name)
    return "".join(filter(str.isprintable, value))[:longest] if isinstance(value, str) else ""
