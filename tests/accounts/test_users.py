import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from portfolios.accounts.models import User
from portfolios.audit.models import Entry
from portfolios.books.services import create_portfolio
from tests.accounts.passwords import ANOTHER, PASSWORD

USERS, NEW = reverse("accounts:users"), reverse("accounts:new_user")


def about(user, page="edit_user"):
    return reverse(f"accounts:{page}", args=[user.pk])


def test_only_an_administrator_manages_users(client_of, client, user):
    for address in (USERS, NEW, about(user), about(user, "set_password"), about(user, "unlock")):
        assertContains(client_of("actuary").post(address), "Only an administrator", status_code=403)
        assert client.post(address).url.startswith(reverse("accounts:sign_in"))


def test_a_new_user_can_sign_in_and_their_name_stays_text(chief, sign_in):
    details = {"username": "motor", "first_name": "<b>Motor</b>", "last_name": "=1+1", "creates_portfolios": "on"}
    response = chief.post(NEW, {**details, "password1": PASSWORD, "password2": PASSWORD}, follow=True)
    assertContains(response, "&lt;b&gt;Motor&lt;/b&gt; =1+1")
    made = User.objects.get(username="motor")
    assert (made.creates_portfolios, made.is_superuser) == (True, False)
    assert sign_in("motor").status_code == 302


def test_a_username_is_taken_whatever_its_capitals(chief):
    response = chief.post(NEW, {"username": "Actuary", "password1": PASSWORD, "password2": PASSWORD})
    assert list(response.context["form"].errors) == ["username"]


def test_a_new_user_needs_a_strong_password(chief):
    response = chief.post(NEW, {"username": "motor", "password1": "short", "password2": "short"})
    assert list(response.context["form"].errors) == ["password1"]


def test_deactivating_ends_sessions_and_refuses_sign_in(chief, user, sign_in):
    theirs = sign_in("pricing").client
    assertContains(chief.post(about(user), {}, follow=True), "Deactivated")
    assert theirs.get(reverse("accounts:change_password")).status_code == 302
    assertContains(sign_in("pricing"), "do not match an active account")


@pytest.mark.parametrize(("kept", "beside"), [("is_active", "is_superuser"), ("is_superuser", "is_active")])
def test_the_last_administrator_stays(chief, administrator, kept, beside):
    User.objects.create_superuser("retired", is_active=False)
    response = chief.post(about(administrator), {kept: "on", "first_name": "Typed"})
    assert "only administrator" in response.context["form"].errors[beside][0]
    assertContains(response, 'value="Typed"')
    administrator.refresh_from_db()
    assert (administrator.is_active, administrator.is_superuser, administrator.first_name) == (True, True, "")


def test_an_administrator_can_hand_over(chief, administrator, user):
    chief.post(about(user), {"is_active": "on", "is_superuser": "on"})
    assert chief.post(about(administrator), {"is_active": "on"}).url == reverse("home")
    assert chief.get(USERS).status_code == 403


@pytest.fixture
def locked(user, sign_in):
    for _ in range(5):
        sign_in("pricing", "wrong")
    return user


def test_an_administrator_sees_and_lifts_a_lock(chief, locked, sign_in):
    assertContains(chief.get(USERS), "Locked out")
    assertContains(chief.get(about(locked)), about(locked, "unlock"))
    assertNotContains(chief.post(about(locked, "unlock"), follow=True), "Locked out")
    assert sign_in("pricing").status_code == 302


def test_setting_a_password_lifts_a_lock(chief, locked, sign_in):
    chief.post(about(locked, "set_password"), {"new_password1": ANOTHER, "new_password2": ANOTHER})
    assert (sign_in("pricing", ANOTHER).status_code, sign_in("pricing", PASSWORD).status_code) == (302, 200)


def test_an_administrator_needs_their_old_password_to_change_their_own(chief, administrator):
    assert chief.post(about(administrator, "set_password")).url == reverse("accounts:change_password")


def test_reactivating_a_user_does_not_revive_their_session(chief, user, sign_in):
    theirs = sign_in("pricing").client
    chief.post(about(user), {})
    assertContains(chief.post(about(user), {"is_active": "on"}, follow=True), "have been saved")
    assert theirs.get(reverse("accounts:change_password")).status_code == 302
    assert sign_in("pricing").client.get(reverse("accounts:change_password")).status_code == 200


def actuaries(portfolio):
    return {member.user.username for member in portfolio.members.filter(role="actuary", user__is_active=True)}


def test_a_portfolios_only_actuary_is_deactivated_by_handing_over(chief, people, portfolio, user):
    shared = create_portfolio(people["actuary"], name="Shared", currency="EUR")
    shared.members.create(user=people["outsider"], role="actuary")
    portfolio.members.create(user=people["outsider"], role="auditor")
    assertContains(chief.post(about(people["actuary"]), {}), "only active actuary of “UK commercial”")
    assertContains(chief.post(about(people["actuary"]), {"is_active": "on", "successor": user.pk}), "under Members")
    assert actuaries(portfolio) == {"actuary"}
    chief.post(about(people["actuary"]), {"successor": user.pk})
    assert (actuaries(portfolio), actuaries(shared)) == ({"pricing"}, {"outsider"})
    assert Entry.objects.filter(portfolio=portfolio.pk, action="member.added").get().by == "chief"


def test_a_portfolio_that_was_left_without_an_actuary_can_be_handed_over(chief, people, portfolio, user):
    User.objects.filter(username="actuary").update(is_active=False)
    assert chief.post(about(people["actuary"]), {"first_name": "Gone"}).status_code == 302
    chief.post(about(people["actuary"]), {"successor": user.pk})
    assert actuaries(portfolio) == {"pricing"}
