from django.urls import path

from portfolios.close.views import closes, scenarios

app_name = "close"
urlpatterns = [
    path("portfolios/<int:pk>/close/", closes.first, name="first"),
    path("valuations/<int:pk>/close/", closes.of_valuation, name="valuation"),
    path("valuations/<int:pk>/close/newer-data/", closes.take_data, name="newer_data"),
    path("valuations/<int:pk>/scenarios/", scenarios.index, name="scenarios"),
    path("valuations/<int:pk>/scenarios/new/", scenarios.new, name="new_scenario"),
    path("valuations/<int:pk>/scenarios/book/", scenarios.book, name="book_scenario"),
    path("scenarios/<int:pk>/", scenarios.change, name="scenario"),
    path("scenarios/<int:pk>/remove/", scenarios.remove, name="remove_scenario"),
]
