from collections.abc import Iterable

import scipy.optimize  # noqa: F401  Loaded at the start, or the first run would wait for it.
from celery import shared_task

from portfolios.runs import computing


@shared_task
def compute_part(pk: int) -> None:
    queue(computing.compute_part(pk))


def queue(parts: Iterable[int]) -> None:
    for pk in parts:
        compute_part.delay(pk)
