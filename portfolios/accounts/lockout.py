"""Who is locked out after repeated failures to sign in. django-axes counts the failures and does the refusing."""

from axes.models import AccessAttempt
from axes.utils import reset
from django.conf import settings
from django.db.models import Sum
from django.utils import timezone

from portfolios.accounts.models import User


def locked_usernames() -> set[str]:
    recent = AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME)
    totals = recent.values("username").annotate(failures=Sum("failures_since_start"))
    return {str(total["username"]) for total in totals.filter(failures__gte=settings.AXES_FAILURE_LIMIT)}


def unlock(user: User) -> None:
    reset(username=user.username)
