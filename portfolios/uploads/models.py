from django.conf import settings
from django.db import models


class UploadManager(models.Manager["Upload"]):
    def get_queryset(self) -> models.QuerySet["Upload"]:
        return super().get_queryset().defer("content")


class Upload(models.Model):
    """A file as it was given, or pasted text. It is in the database, so that workers need no shared disk."""

    name = models.CharField(max_length=200)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    content = models.BinaryField()

    objects = UploadManager()

    class Meta:
        base_manager_name = "objects"

    def __str__(self) -> str:
        return self.name
