from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client
from django.urls import reverse
from pytest_django.asserts import assertContains, assertRedirects

from portfolios.accounts.lockout import locked_usernames
from tests.accounts.passwords import ANOTHER, PASSWORD

SIGN_IN, CHANGE = reverse("accounts:sign_in"), reverse("accounts:change_password")


def fail(sign_in, times, username="pricing"):
    return [sign_in(username, "wrong").status_code for _ in range(times)]


def wait(minutes):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))


def test_a_visitor_is_sent_to_sign_in(client, db):
    assertRedirects(client.get("/"), f"{SIGN_IN}?next=/")


def test_a_page_that_polls_is_reloaded_when_its_session_has_ended(client, db):
    assert client.get("/", headers={"HX-Request": "true"}).headers["HX-Refresh"] == "true"


@pytest.mark.parametrize(("wanted", "reached"), [(CHANGE, CHANGE), ("https://example.invalid/", "/")])
def test_signing_in_leads_on_but_only_within_the_site(user, sign_in, wanted, reached):
    assert sign_in("pricing", next=wanted).url == reached


def test_a_wrong_password_keeps_the_username(user, sign_in):
    response = sign_in("pricing", "wrong")
    assertContains(response, "do not match an active account")
    assertContains(response, 'value="pricing"')


def test_signing_out_ends_the_session_and_can_be_repeated(client_of):
    client = client_of("actuary")
    assert [client.post(reverse("accounts:sign_out")).url for _ in range(2)] == [SIGN_IN, SIGN_IN]
    assert client.get(CHANGE).status_code == 302


def test_five_failures_lock_that_user_out_and_nobody_else(user, administrator, sign_in):
    assert fail(sign_in, 5) == [200, 200, 200, 200, 429]
    assertContains(sign_in("pricing"), "locked for 15 minutes", status_code=429)
    assert sign_in(" pricing ").status_code == 429
    assert sign_in("chief").status_code == 302
    assert locked_usernames() == {"pricing"}


def test_the_lock_ends_after_the_cool_off_whatever_is_tried_meanwhile(user, sign_in):
    fail(sign_in, 5)
    wait(14)
    assert fail(sign_in, 1) == [429]
    wait(2)
    assert locked_usernames() == set()
    assert sign_in("pricing").status_code == 302


def test_a_success_forgets_earlier_failures(user, sign_in):
    fail(sign_in, 4)
    sign_in("pricing")
    assert fail(sign_in, 4) == [200] * 4


def test_a_failed_password_is_not_stored(user, sign_in):
    sign_in("pricing", ANOTHER)
    assert ANOTHER not in str(AccessAttempt.objects.values().get())


def test_an_unknown_name_is_locked_like_any_other_and_stays_text(db, sign_in):
    fail(sign_in, 5, "<b>x</b>")
    assertContains(sign_in("<b>x</b>"), "&lt;b&gt;x&lt;/b&gt;", status_code=429)


def change_password(user, old, new):
    client = Client()
    client.force_login(user)
    return client, client.post(CHANGE, {"old_password": old, "new_password1": new, "new_password2": new})


def test_changing_a_password_keeps_the_session(user, sign_in):
    client, _ = change_password(user, PASSWORD, ANOTHER)
    assertContains(client.get(CHANGE), "Your password has been changed")
    assert (sign_in("pricing", ANOTHER).status_code, sign_in("pricing", PASSWORD).status_code) == (302, 200)


@pytest.mark.parametrize(
    ("new", "fault"),
    [
        ("eleven-long", "too short"),
        ("password1234", "too common"),
        ("830174629518", "entirely numeric"),
        ("pricing12345", "too similar"),
    ],
)
def test_a_weak_password_is_refused(user, new, fault):
    assert fault in str(change_password(user, PASSWORD, new)[1].context["form"].errors["new_password1"])


def test_the_old_password_is_needed(user):
    assert list(change_password(user, "wrong", ANOTHER)[1].context["form"].errors) == ["old_password"]
