"""Who a request is from, what their token allows, and how often."""

from typing import Any

from django.conf import settings
from django.db.models import Case, F, Q, When
from django.utils import timezone
from rest_framework import authentication, exceptions, permissions, throttling
from rest_framework.request import Request

from portfolios.accounts.models import User
from portfolios.api.models import Token
from valuation.documents import sha256


class Bearer(authentication.BaseAuthentication):
    """A browser's session is never accepted, so no other site can make it act."""

    def authenticate(self, request: Request) -> tuple[User, Token]:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            raise exceptions.NotAuthenticated("Send the header “Authorization: Bearer TOKEN”.")
        known = Token.objects.select_related("user").filter(user__is_active=True)
        if not secret.isascii() or (token := known.filter(sha256=sha256(secret.strip())).first()) is None:
            raise exceptions.AuthenticationFailed("This token is not known.")
        if token.state != "active":
            raise exceptions.AuthenticationFailed(f"This token is {token.state}.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class WithinScope(permissions.BasePermission):
    message = "This token is read-only."

    def has_permission(self, request: Any, view: Any) -> bool:
        return request.method in permissions.SAFE_METHODS or not request.auth.read_only


class RateLimit(throttling.BaseThrottle):
    """One conditional update of the token's row, so that every web process keeps the same count."""

    def allow_request(self, request: Any, view: Any) -> bool:
        self.now = timezone.now()
        this_minute = Q(last_used_at__gte=self.now.replace(second=0, microsecond=0))
        spent = this_minute & Q(requests__gte=settings.API_REQUESTS_A_MINUTE)
        count = Case(When(this_minute, then=F("requests") + 1), default=1)
        return bool(Token.objects.filter(~spent, pk=request.auth.pk).update(requests=count, last_used_at=self.now))

    def wait(self) -> int:
        return 60 - self.now.second
