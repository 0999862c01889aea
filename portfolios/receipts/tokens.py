"""`{% csrf_token %}` also gives its form a token of its own, so that no form has to ask for one."""

import secrets

from django import template
from django.http import HttpRequest
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html
from django.utils.safestring import SafeString

FIELD, HEADER = "form_token", "X-Form-Token"

register = template.Library()


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> SafeString:
    user = getattr(getattr(context, "request", None), "user", None)
    token = f"{user.pk}.{secrets.token_urlsafe(24)}" if user and user.is_authenticated else ""
    return format_html('{}<input type="hidden" name="{}" value="{}">', CsrfTokenNode().render(context), FIELD, token)


def token_of(request: HttpRequest) -> str:
    """A script that posts JSON sends it as a header."""
    return request.headers.get(HEADER) or request.POST.get(FIELD, "")


def is_own(request: HttpRequest) -> bool:
    """Whether the form was drawn for the user who now sends it."""
    return token_of(request).partition(".")[0] == str(request.user.pk)
