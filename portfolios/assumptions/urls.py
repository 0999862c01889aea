from django.urls import path

from portfolios.assumptions import views

app_name = "assumptions"
urlpatterns = [
    path("assumptions/", views.index, name="index"),
    path("assumptions/patterns/new/", views.new, {"kind": "pattern"}, name="new"),
    path("assumptions/curves/new/", views.new, {"kind": "curve"}, name="new"),
    path("assumptions/companies/new/", views.new, {"kind": "company"}, name="new"),
    path("assumptions/versions/<int:pk>/", views.version, name="version"),
    path("assumptions/versions/<int:pk>/file/", views.original_file, name="file"),
    path("assumptions/versions/<int:pk>/copy/", views.copy, name="copy"),
    path("assumptions/versions/<int:pk>/revise/", views.revise, name="revise"),
    path("assumptions/versions/<int:pk>/rename/", views.rename, name="rename"),
    path("assumptions/versions/<int:pk>/retire/", views.set_retired, {"retired": True}, name="retire"),
    path("assumptions/versions/<int:pk>/restore/", views.set_retired, {"retired": False}, name="restore"),
]
