import pytest
from django.test import Client
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

pytest_plugins = ["tests.browser", "tests.worker"]


@pytest.fixture
def people(db, django_user_model):
    """A user for each role, and an outsider who is in no portfolio."""
    return {
        name: django_user_model.objects.create_user(name, creates_portfolios=name in ("actuary", "outsider"))
        for name in ("actuary", "reviewer", "auditor", "outsider")
    }


@pytest.fixture
def portfolio(people):
    from portfolios.books.models import Portfolio

    portfolio = Portfolio.objects.create(name="UK commercial", currency="GBP")
    for role in ("actuary", "reviewer", "auditor"):
        portfolio.members.create(user=people[role], role=role)
    return portfolio


@pytest.fixture
def line(portfolio):
    return portfolio.lines.create(name="Employers' liability", business_class="Liability")


@pytest.fixture
def client_of(people):
    def signed_in(name):
        client = Client()
        client.force_login(people[name], backend="django.contrib.auth.backends.ModelBackend")
        return client

    return signed_in
