import scipy.optimize  # noqa: F401  Loaded at the start, or the first run would wait for it.
from celery import shared_task

from portfolios.runs.computing import compute


@shared_task
def compute_run(pk: int) -> None:
    compute(pk)
