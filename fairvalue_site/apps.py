from importlib import import_module

from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "fairvalue_site"

    def ready(self) -> None:
        # Not in the package's __init__, as is usual, since the calculating commands load neither Django nor Celery.
        import_module("fairvalue_site.celery")
