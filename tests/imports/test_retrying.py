"""A reading is done on a lease."""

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
    Import.objects.update(lapses_at=timezone.now() - timedelta(hours=1))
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


def test_repeated_deliveries_during_a_reading_use_up_no_tries(into_line, monkeypatch):
    deliveries = iter(range(4))

    def delivered_again(draft, lease):
        for _ in deliveries:
            tasks.read_import(draft.pk, draft.reading)
        return find(draft, lease)

    monkeypatch.setattr(tasks, "find", delivered_again)
    into_line(text_of(PAID))
    draft = Import.objects.get()
    assert (draft.tries, draft.findings[0].error) == (1, "")


def test_a_reading_that_is_overtaken_by_an_answer_hands_nothing_in(into_line, monkeypatch):
    def overtaken(draft, lease):
        monkeypatch.undo()
        services.answer(Import.objects.get(), {"basis": "incremental"}, None)
        return find(draft, lease)

    monkeypatch.setattr(tasks, "find", overtaken)
    into_line(text_of(PAID))
    assert Import.objects.get().findings[0].triangle.basis == "incremental"
