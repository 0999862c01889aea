from django.urls import path
from django.views.generic import TemplateView

app_name = "books"
page = TemplateView.as_view(template_name="base.html")
urlpatterns = [
    path("portfolios/new/", page, name="new_portfolio"),
    path("portfolios/<int:pk>/lines/", page, name="lines"),
    path("portfolios/<int:pk>/members/", page, name="members"),
    path("portfolios/<int:pk>/settings/", page, name="portfolio_settings"),
    path("lines/<int:pk>/", page, name="line"),
    path("data/<int:pk>/", page, name="version"),
    path("lines/<int:pk>/settings/", page, name="line_settings"),
    path("data/<int:pk>/pattern/", page, name="pattern_from_triangle"),
]
