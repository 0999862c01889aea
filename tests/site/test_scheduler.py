from threading import Event

import pytest
from django.db import OperationalError

from fairvalue_site import scheduler


@pytest.mark.parametrize(
    ("fault", "logged"), [(ZeroDivisionError, "A sweep failed"), (OperationalError, "cannot reach the database")]
)
def test_the_sweep_after_a_fault_is_made_all_the_same(transactional_db, settings, monkeypatch, caplog, fault, logged):
    settings.RUN_LEASE, stopped, swept = 0, Event(), []

    def sweep():
        swept.append("runs")
        if len(swept) == 1:
            raise fault
        stopped.set()

    monkeypatch.setattr(scheduler, "sweep", sweep)
    monkeypatch.setattr(scheduler, "sweep_readings", lambda: swept.append("imports"))
    scheduler.sweep_until(stopped)
    assert swept == ["runs", "runs", "imports"]
    assert logged in caplog.text
