"""The ways of signing in that the pages offer."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest

from portfolios.accounts.single_sign_on import identities


def ways_in(request: HttpRequest) -> dict[str, Any]:
    def may_link() -> bool:
        return bool(settings.OIDC_ISSUER) and not identities.linked().filter(user=request.user.pk).exists()

    provider = settings.OIDC_NAME if settings.OIDC_ISSUER else ""
    return {"ways_in": {"provider": provider, "password": settings.PASSWORD_SIGN_IN, "may_link": may_link}}
