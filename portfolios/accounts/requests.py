from django.http import HttpRequest

from portfolios.accounts.models import User


class Request(HttpRequest):
    """What a view receives: `LoginRequiredMiddleware` has already turned away anyone who is not signed in."""

    user: User
