from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.api.tokens import services
from portfolios.assumptions.forms.fields import NameField
from portfolios.assumptions.forms.versioned import posted
from portfolios.pages.forms import errors_beside
from portfolios.receipts.tokens import token_of


class TokenForm(forms.Form):
    name = NameField(help_text="What it is for, such as the script that uses it.")
    days = forms.TypedChoiceField(
        label="Expires",
        choices=[(7, "In a week"), (30, "In 30 days"), (90, "In 90 days"), (365, "In a year"), ("", "Never")],
        initial=90,
        coerce=int,
        empty_value=None,
        required=False,
    )
    read_only = forms.BooleanField(label="Read-only", required=False)


@never_cache
def tokens(request: Request) -> HttpResponse:
    """The secret is in this one response: a redirect would have to store it on the way."""
    form, secret = TokenForm(posted(request)), ""
    if form.is_valid():
        with errors_beside(form, "name"):
            secret = services.create_token(request.user, **form.cleaned_data, seed=token_of(request))
            form = TokenForm()
    return render(request, "api/tokens.html", {"form": form, "secret": secret, "tokens": request.user.tokens.all()})


@require_POST
def revoke(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=pk)
    services.revoke(request.user, token)
    messages.success(request, f"“{token}” is revoked.")
    return redirect("api:tokens")
