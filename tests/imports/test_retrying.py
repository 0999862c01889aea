"""A reading that loses the database is left to the sweep."""

from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from portfolios.imports import services, tasks
from portfolios.imports.models import Import
from portfolios.imports.tasks import find
from tests.imports.conftest import PAID, text_of


@pytest.fixture
def cut_off(into_line, monkeypatch):
    def lost(*arguments):
        raise OperationalError

    monkeypatch.setattr(tasks, "find", lost)
    monkeypatch.setattr(services, "send", lambda task, *arguments: task(*arguments) is None)
    into_line(text_of(PAID))


def sweep_after_a_silence():
    Import.objects.update(heard_at=timezone.now() - timedelta(hours=1))
    services.sweep_readings()
    return Import.objects.get()


def test_it_is_read_again_once_it_has_been_silent_for_a_lease(cut_off, monkeypatch):
    monkeypatch.setattr(tasks, "find", find)
    services.sweep_readings()
    assert Import.objects.values_list("state", "tries").get() == ("reading", 1)
    draft = sweep_after_a_silence()
    assert (draft.state, draft.tries) == ("read", 2)
    assert list(draft.findings[0].triangle.origins) == ["2021", "2022", "2023"]


def test_it_is_given_up_after_three_tries(cut_off):
    assert [sweep_after_a_silence().state for _ in range(3)] == ["reading", "reading", "read"]
    assert "could not be read in time" in Import.objects.get().findings[0].error
