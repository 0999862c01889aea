from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate

from portfolios.audit.guards import Guard, install, make_way


class AuditConfig(AppConfig):
    name = "portfolios.audit"
    guards = [Guard("audit_entry", "An entry of the trail")]

    def ready(self) -> None:
        pre_migrate.connect(make_way, sender=self)
        post_migrate.connect(install, sender=self)
