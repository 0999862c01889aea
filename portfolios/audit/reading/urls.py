from django.urls import path

from portfolios.audit.reading import views

app_name = "audit"
urlpatterns = [
    path("trail/", views.whole_trail, name="whole_trail"),
    path("portfolios/<int:pk>/trail/", views.portfolio_trail, name="portfolio_trail"),
]
