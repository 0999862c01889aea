"""The same work on hundreds of segments, shared among the cores."""

import gc
import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from valuation.cores import usable_cores

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_WORTH_SHARING = 100
_inherited: list[Callable[[int], Any]] = []


def mapped(work: Callable[[Item], Outcome], items: Sequence[Item]) -> list[Outcome]:
    """Forked processes inherit the work and the items, so only the outcomes are copied. Only Linux forks safely."""
    cores = usable_cores()
    if sys.platform != "linux" or cores == 1 or len(items) < _WORTH_SHARING:
        return list(map(work, items))
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    first = work(items[0])  # Here, so that each process need not build the documents' validators.
    _inherited[:] = [lambda place: work(items[place])]
    gc.freeze()
    with ProcessPoolExecutor(cores, get_context("fork")) as pool:
        return [first, *pool.map(_do, range(1, len(items)), chunksize=16)]


def _do(place: int) -> Any:
    return _inherited[0](place)
