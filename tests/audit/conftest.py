from contextlib import contextmanager

import pytest

from portfolios.audit.models import Entry


@pytest.fixture
def written(db):
    """`with written() as entries:` leaves in the list the entries that the block wrote."""

    @contextmanager
    def watching():
        count, entries = Entry.objects.count(), []
        yield entries
        entries.extend(Entry.objects.all()[count:])

    return watching
