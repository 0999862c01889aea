from django.urls import path

from portfolios.contracts.views import results

app_name = "contracts"
urlpatterns = [
    path("contract-runs/<int:pk>/", results.result, name="run"),
]
