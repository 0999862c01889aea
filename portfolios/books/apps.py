from django.apps import AppConfig

from portfolios.audit.guards import Guard, keeps_uploads


class BooksConfig(AppConfig):
    name = "portfolios.books"
    guards = [Guard("books_dataversion", "A version of data"), keeps_uploads("books_dataversion")]

    def ready(self) -> None:
        from portfolios.accounts.services import deactivated
        from portfolios.books.services import hand_over

        deactivated.connect(hand_over)
