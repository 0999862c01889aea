from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    """An administrator is Django's superuser. That gives no sight of a portfolio: only membership does."""

    creates_portfolios = models.BooleanField("May create portfolios and change assumptions", default=False)

    class Meta:
        ordering = ["username"]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def may_create(self) -> bool:
        return self.creates_portfolios or self.is_superuser
