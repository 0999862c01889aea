import pytest

from tests.api.clients import Api


@pytest.fixture
def api_of(people):
    return lambda name, **options: Api(people[name], **options)


@pytest.fixture
def api(api_of):
    return api_of("actuary")
