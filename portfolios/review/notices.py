"""Telling those concerned: in the pages, and by e-mail where a mail server is set."""

from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest

from portfolios.accounts.models import User
from portfolios.review.models import Notice, Submission
from portfolios.review.tasks import send_notice
from portfolios.workers.broker import send
from valuation.periods import in_words


def tell(actor: User, submission: Submission, did: str, *roles: str) -> None:
    """It holds no figure, since e-mail leaves the installation."""
    portfolio = submission.portfolio
    text = f"{actor} {did} {submission.document.subject} of {portfolio} at {in_words(submission.date)}."
    Notice.objects.filter(user=actor, submission=submission).delete()
    concerned = User.objects.filter(memberships__portfolio=portfolio, memberships__role__in=roles, is_active=True)
    for user in concerned.exclude(pk=actor.pk):
        Notice.objects.create(user=user, submission=submission, text=text)
        if settings.EMAIL_HOST and user.email:
            link = settings.SITE_URL + submission.get_absolute_url()
            transaction.on_commit(partial(send, send_notice, user.email, text, link))


def unread(request: HttpRequest) -> dict[str, Any]:
    """A context processor. The query runs only in a page that shows it."""
    user = getattr(request, "user", None)
    if not isinstance(user, User):
        return {}
    return {"notices": Notice.objects.filter(user=user, submission__portfolio__members__user=user)}
