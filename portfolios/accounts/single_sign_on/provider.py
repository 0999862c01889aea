"""The OpenID Connect exchange with the company's provider: the code flow with PKCE, state and nonce, by Authlib."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from joserfc.errors import JoseError
from requests import RequestException

from valuation.errors import InputError

logger = logging.getLogger(__name__)

_SECONDS_TO_WAIT = 10
# Whatever the provider offers, never "none" or a shared secret.
_SIGNATURES = [f"{family}{bits}" for family in ("RS", "PS", "ES") for bits in (256, 384, 512)] + ["EdDSA"]


@dataclass(frozen=True)
class Purpose:
    """Kept with the state: where to go afterwards, and the id of the signed-in user who asked to be linked, if any."""

    then: str
    linking: int | None = None


def address_for(request: HttpRequest, purpose: Purpose) -> str:
    back = request.build_absolute_uri(reverse("accounts:from_provider"))
    with _faults_in_words():
        client = _discovered(_client())
        started = client.create_authorization_url(back)
    client.save_authorize_data(request, redirect_uri=back, purpose=vars(purpose), **started)
    return started["url"]


def answer_to(request: HttpRequest) -> tuple[Purpose, dict[str, Any]]:
    """What the sign-in was begun for, and the provider's checked claims about the person."""
    if request.GET.get("error") == "access_denied":
        raise InputError("The sign-in was cancelled, or the provider does not let you use Fairvalue.")
    client = _client()
    begun = client.framework.get_state_data(request.session, request.GET.get("state"))
    if begun is None:
        raise InputError("This sign-in was not begun in this browser, or has been used already. Try again.")
    with _faults_in_words():
        expected = {"iss": _discovered(client).server_metadata["issuer"], "aud": settings.OIDC_CLIENT_ID}
        options = {claim: {"essential": True, "value": value} for claim, value in expected.items()}
        token = client.authorize_access_token(request, claims_options=options)
        return Purpose(**begun["purpose"]), _claims(client, token)


def _client() -> Any:
    """A new one for each request, so that the provider's addresses and keys are never stale."""
    return OAuth().register(
        "provider",
        client_id=settings.OIDC_CLIENT_ID,
        client_secret=settings.OIDC_CLIENT_SECRET or None,
        server_metadata_url=f"{settings.OIDC_ISSUER}/.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid email profile",
            "code_challenge_method": "S256",
            "default_timeout": _SECONDS_TO_WAIT,
        },
    )


def _discovered(client: Any) -> Any:
    metadata = client.load_server_metadata()
    if str(metadata.get("issuer")).rstrip("/") != settings.OIDC_ISSUER:
        raise InputError(f"The provider calls itself {metadata.get('issuer')}, which is not what OIDC_ISSUER says.")
    for needed in ("authorization_endpoint", "token_endpoint", "jwks_uri"):
        if not metadata.get(needed):
            raise InputError(f"The provider's configuration has no {needed}.")
    metadata["id_token_signing_alg_values_supported"] = _SIGNATURES
    return client


def _claims(client: Any, token: dict[str, Any]) -> dict[str, Any]:
    if "id_token" not in token:
        raise InputError("The provider sent no ID token, so it has not said who you are.")
    claims = dict(token["userinfo"])
    # Some providers give the address only when asked.
    if "email_verified" not in claims and client.server_metadata.get("userinfo_endpoint"):
        more = client.userinfo(token=token)
        if more.get("sub") != claims["sub"]:
            raise InputError("The provider gave the details of someone other than the person who signed in.")
        claims |= more
    return claims


@contextmanager
def _faults_in_words() -> Iterator[None]:
    try:
        yield
    except RequestException as error:
        logger.warning("The OpenID Connect provider cannot be used: %s", error)
        raise InputError("The provider could not be reached, or its answer could not be read. Try again.") from error
    except JoseError as error:
        logger.warning("An ID token was refused: %s", error)
        raise InputError(f"The provider's ID token did not pass its checks ({error}).") from error
    except AuthlibBaseError as error:
        raise InputError(f"The provider refused the sign-in ({str(error).rstrip(': ')[:300]}).") from error
