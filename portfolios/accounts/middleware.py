from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest
from django_htmx.http import HttpResponseClientRefresh


class SignInRequired(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        """htmx would follow a redirect and put the sign-in page inside the one that is open, so reload that instead."""
        if "HX-Request" in request.headers:
            return HttpResponseClientRefresh()
        if request.method == "POST" and (page := _own_referrer(request)):
            messages.warning(request, "You had been signed out, so nothing was saved. Sign in to go back to your work.")
            return redirect_to_login(page)
        return super().handle_no_permission(request, view_func)


def _own_referrer(request: HttpRequest) -> str:
    """The page that held the form, where what was typed can be put back."""
    referrer, site = request.headers.get("Referer", ""), request.build_absolute_uri("/")
    return f"/{referrer.removeprefix(site)}" if referrer.startswith(site) else ""
