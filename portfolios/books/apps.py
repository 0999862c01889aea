from django.apps import AppConfig

from portfolios.audit.guards import Guard, keeps_uploads


class BooksConfig(AppConfig):
    name = "portfolios.books"
    guards = [Guard("books_dataversion", "A version of data"), keeps_uploads("books_dataversion")]
