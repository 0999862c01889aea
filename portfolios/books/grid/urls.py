from django.urls import path

from portfolios.books.grid import downloads, views

urlpatterns = [
    path("lines/<int:pk>/triangle/", views.triangle, name="triangle"),
    path("lines/<int:pk>/triangle/save/", views.save, name="save_triangle"),
    path("lines/<int:pk>/triangle/paste/", views.paste, name="paste_triangle"),
    path("triangles/<int:pk>/", views.triangle_version, name="triangle_version"),
    path("triangles/<int:pk>.csv", downloads.as_csv, name="triangle_csv"),
    path("triangles/<int:pk>.xlsx", downloads.as_workbook, name="triangle_workbook"),
    path("triangles/<int:pk>/original/", downloads.original, name="triangle_original"),
    path("triangles/<int:pk>/restore/over/<int:based_on>/", views.restore, name="restore_triangle"),
]
