from django.urls import path
from django.views.generic import TemplateView

app_name = "assumptions"
page = TemplateView.as_view(template_name="base.html")
urlpatterns = [
    path("assumptions/", page, name="index"),
    path("assumptions/versions/<int:pk>/", page, name="version"),
]
