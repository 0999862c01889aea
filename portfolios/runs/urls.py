from django.urls import path
from django.views.generic import TemplateView

app_name = "runs"
page = TemplateView.as_view(template_name="base.html")
urlpatterns = [
    path("factors/", page, name="all_factors"),
    path("portfolios/<int:pk>/", page, name="latest"),
    path("portfolios/<int:pk>/valuations/", page, name="valuations"),
    path("portfolios/<int:pk>/calculate/", page, name="calculate_portfolio"),
]
