"""The way to the provider is always a link and never a form, so `form-action 'self'` allows all of its redirects."""

from collections.abc import Callable
from functools import wraps

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from portfolios.accounts.requests import Request
from portfolios.accounts.single_sign_on import identities, provider
from valuation.errors import InputError

View = Callable[[Request], HttpResponse]


def _step(view: View) -> Callable[..., HttpResponse]:
    @wraps(view)
    def explained(request: Request) -> HttpResponse:
        if not settings.OIDC_ISSUER:
            raise Http404("Single sign-on has not been set up.")
        try:
            return view(request)
        except InputError as error:
            return render(request, "accounts/provider_failed.html", {"cause": error}, status=403)

    return never_cache(require_GET(explained))


@login_not_required
@_step
def to_provider(request: Request) -> HttpResponse:
    wanted = request.GET.get("next", "")
    own = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, allowed_hosts=None)
    then = wanted if own else reverse("home")
    return redirect(then if request.user.is_authenticated else provider.address_for(request, provider.Purpose(then)))


@_step
def link(request: Request) -> HttpResponse:
    """Only this page holds the address with its state, so no other site can set a linking in motion."""
    purpose = provider.Purpose(reverse("home"), linking=request.user.pk)
    return render(request, "accounts/link.html", {"address": provider.address_for(request, purpose)})


@login_not_required
@_step
def from_provider(request: Request) -> HttpResponse:
    purpose, claims = provider.answer_to(request)
    if purpose.linking is None:
        login(request, identities.account_for(claims), backend="django.contrib.auth.backends.ModelBackend")
    elif purpose.linking == request.user.pk:
        identities.link(request.user, claims, "the user, while signed in")
        messages.success(request, f"You can now sign in with {settings.OIDC_NAME}.")
    else:
        raise InputError("You were signed out before your account could be linked.")
    return redirect(purpose.then)
