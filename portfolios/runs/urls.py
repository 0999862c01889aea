from django.urls import path

from portfolios.runs.selecting import views as selecting
from portfolios.runs.views import correlation, home, margins, reserves, results, valuations

app_name = "runs"
urlpatterns = [
    path("factors/", home.all_factors, name="all_factors"),
    path("portfolios/<int:pk>/", results.latest, name="latest"),
    path("portfolios/<int:pk>/calculate/", valuations.calculate_portfolio, name="calculate_portfolio"),
    path("portfolios/<int:pk>/valuations/", valuations.valuations, name="valuations"),
    path("portfolios/<int:pk>/valuations/new/", valuations.new_valuation, name="new_valuation"),
    path("portfolios/<int:pk>/next/", valuations.new_valuation, name="next_quarter"),
    path("valuations/<int:pk>/", valuations.basis, name="basis"),
    path("valuations/<int:pk>/newer-data/", valuations.take_newer, name="newer_data"),
    path("valuations/<int:pk>/calculate/", valuations.calculate, name="calculate"),
    path("valuations/<int:pk>/simulate/", valuations.simulate, name="simulate"),
    path("lines/<int:pk>/selections/", selecting.selections, name="selections"),
    path("lines/<int:pk>/adjustments/", selecting.adjustments, name="adjustments"),
    path("lines/<int:pk>/diagnostics/", selecting.diagnostics, name="diagnostics"),
    path("valuations/<int:pk>/correlation/", correlation.correlation, name="correlation"),
    path("valuations/<int:pk>/methods/new/", valuations.new_method, name="new_method"),
    path("guide/", margins.guide, name="guide"),
    path("runs/<int:pk>/lead/", margins.lead, name="lead"),
    path("runs/<int:pk>/equivalents/", margins.equivalents, name="equivalents"),
    path("runs/<int:pk>/lines/<int:line>/equivalents/", margins.equivalents, name="equivalents"),
    path("runs/<int:pk>/sensitivities/", margins.sensitivities, name="sensitivities"),
    path("runs/<int:pk>/lines/<int:line>/sensitivities/", margins.sensitivities, name="sensitivities"),
    path("runs/<int:pk>/allocation/", margins.allocated, name="allocation"),
    path("runs/<int:pk>/compare/", margins.compare, name="compare"),
    path("runs/<int:pk>/cancel/", valuations.cancel, name="cancel"),
    path("runs/<int:pk>/reserve/", reserves.reserve, name="reserve"),
    path("runs/<int:pk>/lines/<int:line>/reserve/", reserves.reserve, name="reserve"),
    path("runs/<int:pk>/uncertainty/", reserves.uncertainty, name="uncertainty"),
    path("runs/<int:pk>/lines/<int:line>/uncertainty/", reserves.uncertainty, name="uncertainty"),
    path("runs/<int:pk>/", results.comparison, name="run"),
    path("runs/<int:pk>/lines/<int:line>/", results.comparison, name="run"),
    path("runs/<int:pk>/workings/", results.line_workings, name="workings"),
    path("runs/<int:pk>/lines/<int:line>/workings/", results.line_workings, name="workings"),
    path("runs/<int:pk>/lines/<int:line>/workings/<slug:step>/", results.line_workings, name="workings"),
    path("runs/<int:pk>/factors/", results.factors, name="factors"),
    path("runs/<int:pk>/inputs/", results.inputs, name="inputs"),
    path("runs/<int:pk>/<slug:name>.json", results.document, name="document"),
]
