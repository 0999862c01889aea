"""The rules of leases and the sweep, in one process. tests/deployment meets the same faults with real ones."""

from datetime import timedelta

import pytest
from django.utils import timezone

from portfolios.runs import tasks
from portfolios.runs.models import Part, Run
from portfolios.runs.services import freeze_run
from portfolios.runs.work import sweeping
from portfolios.runs.work.computing import compute, compute_part
from portfolios.workers.leases import Lease
from valuation import engine

LONG_AGO = timezone.now() - timedelta(minutes=2)


@pytest.fixture
def part(people, valuation):
    return freeze_run(people["actuary"], valuation).parts.first()


@pytest.fixture
def sent(monkeypatch):
    messages = []
    monkeypatch.setattr(tasks, "send", lambda task, pk, queue: messages.append((pk, queue)) is None)
    return messages


def lease_on(part):
    return Lease(Part.objects.filter(pk=part.pk))


def test_only_a_lapsed_lease_is_taken_back_and_the_third_fails_the_run(part, sent):
    for tried in range(3):
        assert lease_on(part).claim() and not lease_on(part).claim()
        sweeping.sweep()
        assert len(sent) == tried
        Part.objects.update(lapses_at=LONG_AGO)
        sweeping.sweep()
    assert len(sent) == 2 and "tried 3 times" in Run.objects.get(state="failed").error


def test_a_worker_that_lost_its_lease_changes_nothing(part, sent, monkeypatch):
    def overtaken(*arguments):
        monkeypatch.undo()
        Part.objects.filter(pk=part.pk).update(state="waiting")
        assert lease_on(part).claim()
        raise ZeroDivisionError

    monkeypatch.setattr(engine, "value_place", overtaken)
    assert compute_part(part.pk) == []
    assert Run.objects.get().state == "running"


def test_a_message_is_sent_again_only_once_its_queue_is_empty(part, sent, monkeypatch):
    Part.objects.update(queued_at=LONG_AGO)
    for empty in (["large"], ["small"]):
        monkeypatch.setattr("portfolios.workers.sweeping.empty_queues", empty.copy)
        sweeping.sweep()
    assert sent == [(part.pk, "small")]


def test_a_run_that_always_passes_its_time_limit_fails(part, settings):
    settings.RUN_TIME_LIMIT = 0
    compute(part.run_id)
    assert "passed the time limit" in Run.objects.get(state="failed").error


def test_large_work_has_its_own_queue(people, valuation):
    valuation.simulations = 1_000_000
    assert list(freeze_run(people["actuary"], valuation).parts.values_list("queue", flat=True)) == ["large", "small"]
