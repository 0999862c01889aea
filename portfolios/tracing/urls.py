from django.urls import path

from portfolios.tracing import views

app_name = "tracing"
urlpatterns = [
    path("triangles/<int:pk>/source/", views.source, name="source"),
    path("triangles/<int:pk>/source/brief/", views.source_in_brief, name="brief"),
]
