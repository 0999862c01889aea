from django.urls import path

from portfolios.reports import views

app_name = "reports"

urlpatterns = [
    path("submissions/<int:pk>/report.<slug:kind>", views.download, name="download"),
    path("runs/<int:pk>/draft.<slug:kind>", views.draft, name="draft"),
]
