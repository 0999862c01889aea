import pytest
from django.test import Client
from django.urls import reverse

from tests.accounts.passwords import PASSWORD


@pytest.fixture
def user(django_user_model):
    return django_user_model.objects.create_user("pricing", password=PASSWORD)


@pytest.fixture
def administrator(people, django_user_model):
    people["chief"] = django_user_model.objects.create_superuser("chief", password=PASSWORD)
    return people["chief"]


@pytest.fixture
def chief(administrator, client_of):
    """The administrator's client."""
    return client_of("chief")


@pytest.fixture
def sign_in():
    def attempt(username, password=PASSWORD, **more):
        return Client().post(reverse("accounts:sign_in"), {"username": username, "password": password, **more})

    return attempt
