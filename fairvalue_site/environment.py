"""Settings as the environment gives them. An empty variable counts as unset, and a bad one ends the start in words."""

import math
import os
from typing import Any, NoReturn
from urllib.parse import SplitResult, urlsplit

_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_NEEDED_IN_PRODUCTION = {
    "SECRET_KEY": "the secret that signs sessions, such as `openssl rand -hex 32` prints",
    "SITE_URL": "the address with the host name that users open, such as https://fairvalue.example.com",
    "DATABASE_URL": "such as postgres://USER:PASSWORD@HOST:5432/NAME",
    "REDIS_URL": "such as redis://:PASSWORD@HOST:6379/0",
}
_SWITCHES = {"1": True, "true": True, "yes": True, "on": True, "0": False, "false": False, "no": False, "off": False}


def refuse(reason: str) -> NoReturn:
    """Not ImproperlyConfigured, which Django, gunicorn and Celery would each bury in a traceback."""
    raise SystemExit(f"Fairvalue cannot start. {reason}")


def text(name: str, default: str = "") -> str:
    return os.environ.get(name) or default


def number(name: str, default: float, whole: bool = False) -> Any:
    given = text(name, str(default))
    try:
        value = int(given) if whole else float(given)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        refuse(f"{name} must be a {'whole ' if whole else ''}number above zero, not {given!r}.")
    return value


def switch(name: str, default: bool) -> bool:
    given = text(name, str(default))
    if given.lower() not in _SWITCHES:
        refuse(f"{name} must be 1 or 0, not {given!r}.")
    return _SWITCHES[given.lower()]


def in_production() -> bool:
    return bool(text("DATABASE_URL") or text("REDIS_URL"))


def require_production_settings() -> None:
    if missing := [f"\n  {name}: {what}" for name, what in _NEEDED_IN_PRODUCTION.items() if not text(name)]:
        refuse("With DATABASE_URL or REDIS_URL it runs in production, and these must be set too:" + "".join(missing))
    if len(key := text("SECRET_KEY")) < 50 or len(set(key)) < 5:
        refuse("SECRET_KEY must be at least 50 random characters, such as `openssl rand -hex 32` prints.")
    _address("REDIS_URL", "redis", "rediss")
    _address("DATABASE_URL", "postgres", "postgresql")
    site = _address("SITE_URL", "https", "http")
    if not site.hostname or "*" in site.netloc or site.path.strip("/") or site.query or site.fragment:
        refuse("SITE_URL must have one host name and nothing after it, such as https://fairvalue.example.com.")
    if site.scheme == "http" and site.hostname not in _LOOPBACK:
        refuse("SITE_URL must begin with https://. Plain http:// is only for a trial on localhost.")


def issuer() -> str:
    """The OpenID Connect provider's address, if there is one."""
    if not text("OIDC_ISSUER"):
        if text("OIDC_CLIENT_ID") or not switch("PASSWORD_SIGN_IN", True):
            refuse("With OIDC_CLIENT_ID or PASSWORD_SIGN_IN=0, OIDC_ISSUER must be set too.")
        return ""
    address = _address("OIDC_ISSUER", "https", "http")
    if not address.hostname or (address.scheme == "http" and address.hostname not in _LOOPBACK):
        refuse("OIDC_ISSUER must begin with https:// and a host name. Plain http:// is only for a trial on localhost.")
    if not text("OIDC_CLIENT_ID"):
        refuse("With OIDC_ISSUER, OIDC_CLIENT_ID must be set too.")
    return text("OIDC_ISSUER").rstrip("/")


def _address(name: str, *schemes: str) -> SplitResult:
    """A refusal never repeats the address, which may hold a password."""
    try:
        address = urlsplit(text(name))
        _ = address.port
    except ValueError:
        refuse(f"{name} cannot be read as an address. In a password, write / as %2F, # as %23 and ? as %3F.")
    if address.scheme not in schemes:
        refuse(f"{name} must begin with {' or '.join(f'{scheme}://' for scheme in schemes)}.")
    return address


def postgresql(url: str) -> dict[str, Any]:
    """Connections are kept for a minute, and tested before each request or task."""
    import dj_database_url

    database: dict[str, Any] = dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
    if not database["NAME"]:
        refuse("DATABASE_URL must end with the name of the database.")
    database["OPTIONS"] = {"connect_timeout": 5} | database.get("OPTIONS", {})
    return database
