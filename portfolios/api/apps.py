from django.apps import AppConfig


class ApiConfig(AppConfig):
    name = "portfolios.api"

    def ready(self) -> None:
        from portfolios.accounts.services import deactivated
        from portfolios.api.tokens.services import revoke_all

        deactivated.connect(revoke_all)
