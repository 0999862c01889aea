"""The link that makes the first administrator. Only someone who can see the server's terminal has it."""

from datetime import timedelta

from django.core.signing import BadSignature, TimestampSigner
from django.urls import reverse

_LIFETIME = timedelta(hours=24)
_SALT = "fairvalue.first-administrator"


def new_path() -> str:
    return reverse("accounts:set_up", args=[TimestampSigner(salt=_SALT).sign("first")])


def is_genuine(token: str) -> bool:
    try:
        TimestampSigner(salt=_SALT).unsign(token, max_age=_LIFETIME)
    except BadSignature:
        return False
    return True
