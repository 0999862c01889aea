"""Making and revoking tokens."""

import secrets
from datetime import timedelta
from typing import Any

from django.utils import timezone
from django.utils.crypto import salted_hmac

from portfolios.accounts.models import User
from portfolios.api.models import Token
from portfolios.audit import trail
from valuation.documents import sha256
from valuation.errors import InputError

MOST_ACTIVE = 20


@trail.writing()
def create_token(user: User, name: str, *, read_only: bool = False, days: int | None = None, seed: str = "") -> str:
    """The secret. It is too long to guess, so a fast hash is enough.

    It follows from `seed`, which is random and never stored, so that a form sent twice shows one token twice.
    """
    asked = repr((seed or secrets.token_hex(24), user.pk, name, read_only, days))
    secret = f"fv_{salted_hmac('api.tokens', asked, algorithm='sha256').hexdigest()[:48]}"
    if made := user.tokens.filter(sha256=sha256(secret)).first():
        if made.state != "active":
            raise InputError(f"This form has already made a token, which is {made.state}. Send it again for another.")
        return secret
    active = [token.name.casefold() for token in user.tokens.all() if token.state == "active"]
    if name.casefold() in active:
        raise InputError(f"You already have an active token called “{name}”.")
    if len(active) >= MOST_ACTIVE:
        raise InputError(f"You can have at most {MOST_ACTIVE} active tokens. Revoke one first.")
    expires_at = None if days is None else timezone.now().replace(microsecond=0) + timedelta(days=days)
    token = user.tokens.create(name=name, sha256=sha256(secret), read_only=read_only, expires_at=expires_at)
    trail.record(user, "token.created", _subject(token), after={"read_only": read_only, "expires_at": expires_at})
    return secret


@trail.writing()
def revoke(actor: User, token: Token) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        trail.record(actor, "token.revoked", _subject(token))


def revoke_all(actor: User, user: User, **signal: Any) -> None:
    """So that they do not come back to life with a reactivated account."""
    for token in user.tokens.all():
        revoke(actor, token)


def _subject(token: Token) -> str:
    return f"{trail.person(token.user)}: {token}"
