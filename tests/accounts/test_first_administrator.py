import time

import pytest
from django.test import Client
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains, assertRedirects

from portfolios.accounts import services, setup_link
from portfolios.accounts.models import User
from tests.accounts.passwords import PASSWORD
from valuation.errors import InputError

pytestmark = pytest.mark.django_db
ACCOUNT = {"username": "chief", "password1": PASSWORD, "password2": PASSWORD}


def test_the_sign_in_page_explains_until_there_is_one_and_never_shows_the_link(client):
    response = client.get(reverse("accounts:sign_in"))
    assertContains(response, "fairvalue manage createsuperuser")
    assertNotContains(response, "/set-up/")
    client.post(setup_link.new_path(), ACCOUNT)
    assertNotContains(Client().get(reverse("accounts:sign_in")), "no administrator")


def test_the_link_makes_an_administrator_signs_them_in_and_works_once(client):
    link = setup_link.new_path()
    assertRedirects(client.post(link, ACCOUNT), reverse("accounts:users"))
    assertContains(Client().post(link, {**ACCOUNT, "username": "second"}), "no longer works", status_code=403)
    assert list(User.objects.values_list("username", "is_superuser")) == [("chief", True)]


def test_a_link_that_was_cut_short_is_refused(client):
    assert client.post(setup_link.new_path()[:-3] + "/", ACCOUNT).status_code == 403
    assert not User.objects.exists()


def test_a_link_lapses_after_a_day(client, monkeypatch):
    then = time.time() - 25 * 3600
    with monkeypatch.context() as patch:
        patch.setattr(time, "time", lambda: then)
        link = setup_link.new_path()
    assertContains(client.get(link), "over a day old", status_code=403)


def test_of_two_forms_sent_at_once_the_second_is_refused(administrator):
    with pytest.raises(InputError, match="an administrator already"):
        services.create_first_administrator("second", PASSWORD)
