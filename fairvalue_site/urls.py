from django.urls import include, path

from portfolios.close.views.home import home

urlpatterns = [
    path("", home, name="home"),
    path("", include("portfolios.accounts.urls")),
    path("", include("portfolios.assumptions.urls")),
    path("", include("portfolios.audit.reading.urls")),
    path("", include("portfolios.books.urls")),
    path("", include("portfolios.imports.urls")),
    path("", include("portfolios.tracing.urls")),
    path("", include("portfolios.runs.urls")),
    path("", include("portfolios.contracts.urls")),
    path("", include("portfolios.review.urls")),
    path("", include("portfolios.close.urls")),
    path("", include("portfolios.reports.urls")),
    path("", include("portfolios.api.urls")),
]
