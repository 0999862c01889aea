from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import models

from portfolios.audit import trail

_RECORDED = ("first_name", "last_name", "email", "creates_portfolios", "is_superuser", "is_active")


class User(AbstractUser):
    """An administrator is Django's superuser. That gives no sight of a portfolio: only membership does."""

    creates_portfolios = models.BooleanField("May create portfolios and change assumptions", default=False)

    class Meta:
        ordering = ["username"]

    def __str__(self) -> str:
        """With the username, since two people can have one name."""
        return trail.person(self)

    def save(self, *args: Any, actor: "User | None" = None, **options: Any) -> None:
        """New users and passwords are recorded here, where `createsuperuser` and `changepassword` also pass."""
        new = self._state.adding
        if not new and getattr(self, "_password", None) is None:
            return super().save(*args, **options)
        with trail.writing():
            super().save(*args, **options)
            details = {name: getattr(self, name) for name in _RECORDED} if new else None
            trail.record(actor, "user.created" if new else "user.password_set", trail.person(self), after=details)
        return None

    @property
    def may_create(self) -> bool:
        return self.creates_portfolios or self.is_superuser

    def sole_actuary_of(self) -> list[Any]:
        """The portfolios in which they are an actuary, and nobody else who is active is."""
        others = User.objects.filter(is_active=True, memberships__role="actuary").exclude(pk=self.pk)
        alone = self.memberships.filter(role="actuary").exclude(portfolio__in=others.values("memberships__portfolio"))
        return [member.portfolio for member in alone.select_related("portfolio").order_by("portfolio__name")]


class Identity(models.Model):
    """Who a user is at an OpenID Connect provider."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    issuer = models.TextField()
    subject = models.CharField(max_length=255)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["issuer", "subject"], name="one_user_for_a_subject"),
            models.UniqueConstraint(fields=["issuer", "user"], name="one_subject_for_a_user"),
        ]

    def __str__(self) -> str:
        return f"{self.subject} at {self.issuer}"

    def facts(self) -> dict[str, str]:
        return {"issuer": self.issuer, "subject": self.subject}
