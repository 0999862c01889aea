import pytest
from django.urls import reverse

from portfolios.books.models import Line, Portfolio

NEW = {
    "name": "<b>Motor</b>",
    "currency": "eur",
    "unit": 1000,
    "line-name": "Private car",
    "line-business_class": "Motor",
    "line-source": "triangle",
}
LINE = {"name": "Fleet", "business_class": "Motor", "source": "cash_flows"}


@pytest.fixture
def post(client_of):
    client = client_of("actuary")
    return lambda page, *args, **typed: client.post(reverse(f"books:{page}", args=args), typed, follow=True)


def roles(portfolio):
    return dict(portfolio.members.values_list("user__username", "role"))


def test_a_new_portfolio_lands_on_its_first_lines_grid(post):
    response = post("new_portfolio", **NEW)
    line = Line.objects.get()
    assert response.redirect_chain[-1][0] == reverse("books:triangle", args=[line.pk])
    assert (line.portfolio.money, line.portfolio.decimals) == ("EUR thousands", None)
    assert roles(line.portfolio) == {"actuary": "actuary"}
    assert "<b>Motor" not in response.text


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("name", " "),
        ("name", "uk COMMERCIAL"),
        ("name", "x" * 121),
        ("name", "a\0"),
        ("currency", "£"),
        ("unit", "NaN"),
        ("line-name", "\0"),
        ("line-business_class", "Aviation"),
        ("line-source", "guess"),
    ],
)
def test_a_bad_portfolio_is_refused_beside_its_field(post, portfolio, field, typed):
    assert f'id="id_{field}_error"' in post("new_portfolio", **NEW | {field: typed}).text
    assert Portfolio.objects.count() == 1


@pytest.mark.parametrize(("typed", "decimals"), [("0", 0), ("", None)])
def test_settings_are_changed(post, portfolio, typed, decimals):
    post("portfolio_settings", portfolio.pk, name="Renamed", currency="USD", unit=1, decimals=typed)
    portfolio.refresh_from_db()
    assert (portfolio.name, portfolio.currency, portfolio.decimals) == ("Renamed", "USD", decimals)


def test_an_archived_portfolio_is_read_only_until_restored(post, portfolio):
    post("archive_portfolio", portfolio.pk)
    assert post("new_line", portfolio.pk, **LINE).status_code == 403
    assert post("portfolio_settings", portfolio.pk, **NEW).status_code == 403
    post("restore_portfolio", portfolio.pk)
    post("new_line", portfolio.pk, **LINE)
    assert portfolio.lines.get().name == "Fleet"


def test_a_line_is_changed_archived_and_restored(post, line):
    post("line_settings", line.pk, **LINE)
    assert post("archive_line", line.pk).context["rows"][0]["state"] == "Archived"
    post("new_line", line.portfolio_id, **LINE | {"name": "fleet"})
    assert "already has a line “fleet”. Rename one" in post("restore_line", line.pk).text
    post("line_settings", line.pk, **LINE | {"name": "Old fleet"})
    assert "Enter its cash flows" in post("restore_line", line.pk).text
    assert Line.objects.values(*LINE).get(pk=line.pk, archived=False) == LINE | {"name": "Old fleet"}


def test_a_line_cannot_take_anothers_name_and_keeps_a_class_that_is_gone(post, line):
    other = line.portfolio.lines.create(name="Hull", business_class="Marine")
    typed = LINE | {"business_class": "Marine"}
    assert list(post("line_settings", other.pk, **typed | {"name": line.name}).context["form"].errors) == ["name"]
    assert post("line_settings", other.pk, **typed | {"name": "Hull"}).redirect_chain


def test_members_are_added_changed_and_removed(post, portfolio, people):
    post("members", portfolio.pk, user=people["outsider"].pk, role="auditor")
    post("change_role", portfolio.pk, people["reviewer"].pk, role="actuary")
    post("remove_member", portfolio.pk, people["auditor"].pk)
    assert post("remove_member", portfolio.pk, people["actuary"].pk).redirect_chain[0][0] == reverse("home")
    assert roles(portfolio) == {"reviewer": "actuary", "outsider": "auditor"}


@pytest.mark.parametrize("action", ["change_role", "remove_member"])
def test_the_last_active_actuary_stays(post, portfolio, people, django_user_model, action):
    portfolio.members.create(user=django_user_model.objects.create_user("left", is_active=False), role="actuary")
    assert "at least one active actuary" in post(action, portfolio.pk, people["actuary"].pk, role="auditor").text
    assert roles(portfolio)["actuary"] == "actuary"
