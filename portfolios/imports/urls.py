from django.urls import path

from portfolios.imports import views

app_name = "imports"
urlpatterns = [
    path("portfolios/<int:pk>/import/", views.new, name="new"),
    path("lines/<int:pk>/import/", views.new_for_line, name="new_for_line"),
    path("imports/<int:pk>/", views.check, name="check"),
    path("imports/<int:pk>/<int:place>/", views.check, name="check"),
    path("imports/<int:pk>/recall/", views.recall, {"remember": True}, name="recall"),
    path("imports/<int:pk>/forget/", views.recall, {"remember": False}, name="forget"),
]
