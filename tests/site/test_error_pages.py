import pytest
from django.test import Client
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from portfolios.accounts import services

pytestmark = pytest.mark.django_db


def assert_explains(response, status, words):
    assertContains(response, words, status_code=status)
    assertContains(response, '<a class="button primary" href="/">', status_code=status)


def test_an_unknown_address(client):
    assert_explains(client.get("/nowhere/"), 404, "Page not found")


def test_an_unknown_host_name(client):
    assert_explains(client.get("/", headers={"Host": "example.invalid"}), 400, "Request refused")


def test_a_refusal_gives_its_reason(client_of):
    assert_explains(client_of("auditor").get(reverse("accounts:users")), 403, "Only an administrator")


def test_a_form_without_its_token():
    assert_explains(Client(enforce_csrf_checks=True).post(reverse("accounts:sign_in")), 403, "form has expired")


def test_a_fault_of_ours_gives_nothing_away(monkeypatch):
    monkeypatch.setattr(services, "administrators", lambda: 1 / 0)
    response = Client(raise_request_exception=False).get(reverse("accounts:sign_in"))
    assert_explains(response, 500, "Something went wrong")
    assertNotContains(response, "division", status_code=500)
