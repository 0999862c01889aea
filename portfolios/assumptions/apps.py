from django.apps import AppConfig
from django.db.models.signals import post_migrate

from portfolios.audit.guards import Guard, keeps_uploads


class AssumptionsConfig(AppConfig):
    name = "portfolios.assumptions"
    guards = [
        Guard("assumptions_assumptionversion", "A version of an assumption"),
        keeps_uploads("assumptions_assumptionversion"),
    ]

    def ready(self) -> None:
        from portfolios.assumptions.built_in import install

        post_migrate.connect(install, sender=self)
