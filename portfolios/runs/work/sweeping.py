"""Queue again the parts that a worker or the broker has lost."""

from portfolios.runs.models import Part
from portfolios.runs.tasks import queue
from portfolios.runs.work.endings import fail_run
from portfolios.workers.sweeping import recover


def sweep() -> None:
    queue(recover(Part.objects.all(), fail_run).values_list("pk", flat=True))


def resume_unfinished() -> None:
    """For the embedded server, at its start."""
    queue(recover(Part.objects.all(), fail_run, restarted=True).values_list("pk", flat=True))
