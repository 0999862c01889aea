from django.urls import path

from portfolios.contracts.views import contracts, results

app_name = "contracts"
urlpatterns = [
    path("portfolios/<int:pk>/contracts/", contracts.index, name="index"),
    path("portfolios/<int:pk>/contracts/new/", contracts.methods, name="methods"),
    path("portfolios/<int:pk>/contracts/new/<slug:method>/", contracts.new, name="new"),
    path("contracts/<int:pk>/", contracts.terms, name="terms"),
    path("contracts/<int:pk>/calculate/", contracts.calculate, name="calculate"),
    path("contracts/<int:pk>/archive/", contracts.set_archived, {"archived": True}, name="archive"),
    path("contracts/<int:pk>/restore/", contracts.set_archived, {"archived": False}, name="restore"),
    path("contract-runs/<int:pk>/", results.result, name="run"),
    path("contract-runs/<int:pk>/terms.toml", results.terms_file, name="terms_file"),
]
