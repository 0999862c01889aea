import pytest
from django.db.backends.base.operations import BaseDatabaseOperations
from django.test import Client
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from portfolios.audit import guards

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Hypothesis would also draw on the constants of whatever is imported, which depends on the tests that ran before.
providers._get_local_constants = providers.Constants

pytest_plugins = ["tests.browser", "tests.worker", "tests.valuations"]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    # The slowest files start first, so that no core is left to finish one alone.
    slow = {item.path for item in items if item.get_closest_marker("browser") or "deployment" in item.path.parts}
    items.sort(key=lambda item: item.path not in slow)
    for item in items:
        if item.get_closest_marker("django_db") or {"db", "transactional_db", "live_server"} & set(item.fixturenames):
            item.add_marker("database")


@pytest.fixture(scope="session", autouse=True)
def _flush_past_the_guards():
    """A transactional test ends by emptying every table, which the database's triggers would refuse."""
    flush = BaseDatabaseOperations.execute_sql_flush
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BaseDatabaseOperations, "execute_sql_flush", guards.lifted()(flush))
        yield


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


@pytest.fixture
def submit_run(people):
    """Submit a run as its actuary, explaining whatever fails."""
    from portfolios.review.access import submission_for
    from portfolios.review.proposals import Proposal
    from portfolios.review.submitting import drafted, submit

    def submitted(run, **proposed):
        actuary, proposal = people["actuary"], Proposal(**{"method": "straw_man", "reasons": "As before."} | proposed)
        explained = {
            check.key: "Known." for check in drafted(actuary, run, proposal).checks if check.outcome == "failed"
        }
        return submission_for(actuary, submit(actuary, run, proposal.changed(explanations=explained)).pk)

    return submitted


@pytest.fixture
def approve(people):
    from portfolios.review.access import submission_for
    from portfolios.review.deciding import decide
    from portfolios.review.models import Verdict

    def approved(submission):
        decide(people["reviewer"], submission, Verdict.APPROVED)
        return submission_for(people["actuary"], submission.pk)

    return approved


@pytest.fixture
def submitted(run, submit_run):
    return submit_run(run)


@pytest.fixture
def signed(submitted, approve):
    return approve(submitted)
