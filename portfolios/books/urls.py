from django.urls import path

from portfolios.books.grid import urls as grid
from portfolios.books.views import data, lines, members, portfolios

app_name = "books"
urlpatterns = [
    path("portfolios/new/", portfolios.new, name="new_portfolio"),
    path("portfolios/<int:pk>/settings/", portfolios.settings, name="portfolio_settings"),
    path("portfolios/<int:pk>/archive/", portfolios.set_archived, {"archived": True}, name="archive_portfolio"),
    path("portfolios/<int:pk>/restore/", portfolios.set_archived, {"archived": False}, name="restore_portfolio"),
    path("portfolios/<int:pk>/members/", members.index, name="members"),
    path("portfolios/<int:pk>/members/<int:user_pk>/role/", members.change_role, name="change_role"),
    path("portfolios/<int:pk>/members/<int:user_pk>/remove/", members.remove, name="remove_member"),
    path("portfolios/<int:pk>/members/<int:user_pk>/removal/", members.confirm_removal, name="confirm_removal"),
    path("portfolios/<int:pk>/lines/", lines.index, name="lines"),
    path("portfolios/<int:pk>/lines/new/", lines.new, name="new_line"),
    path("lines/<int:pk>/", data.current, name="line"),
    path("lines/<int:pk>/settings/", lines.settings, name="line_settings"),
    path("lines/<int:pk>/archive/", lines.set_archived, {"archived": True}, name="archive_line"),
    path("lines/<int:pk>/restore/", lines.set_archived, {"archived": False}, name="restore_line"),
    path("data/<int:pk>/", data.version, name="version"),
    path("data/<int:pk>/file/", data.original_file, name="original_file"),
    path("data/<int:pk>/pattern/", data.pattern_from_triangle, name="pattern_from_triangle"),
    *grid.urlpatterns,
]
