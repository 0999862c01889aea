from django.conf import settings
from django.db import models
from django.utils import timezone


class Receipt(models.Model):
    """One send of a form, and its answer once there is one. What was typed is held only as a keyed hash."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    form = models.CharField(max_length=64)
    address = models.CharField(max_length=64)
    content = models.CharField(max_length=64, blank=True)  # Blank for a form that is only a button.
    sent_at = models.DateTimeField(default=timezone.now)
    answer = models.JSONField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["form", "address", "content"], name="one_receipt_for_a_send")]

    def __str__(self) -> str:
        return f"Receipt {self.pk}"
