"""How long work reports the share that is done. The callback may raise, to stop it."""

from collections.abc import Callable

Progress = Callable[[float], object]


def part_of(progress: Progress | None, place: int, count: int) -> Progress | None:
    """The progress of one of `count` equal parts of the work."""
    return progress and (lambda share: progress((place + share) / count))
