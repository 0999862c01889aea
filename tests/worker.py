import pytest


@pytest.fixture
def worker(transactional_db):
    """The worker that `fairvalue serve` starts, with nothing in its queue from earlier tests."""
    from fairvalue_site.celery import app
    from fairvalue_site.worker import EmbeddedWorker

    app.control.purge()
    embedded = EmbeddedWorker()
    embedded.start()
    yield embedded
    assert embedded.stop(patience=30), "a task was still running when the test ended"
