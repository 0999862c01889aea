from django.apps import AppConfig
from django.db.models.signals import post_migrate


class AssumptionsConfig(AppConfig):
    name = "portfolios.assumptions"

    def ready(self) -> None:
        from portfolios.assumptions.built_in import install

        post_migrate.connect(install, sender=self)
