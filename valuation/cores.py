import os

_MOST = 8


def usable_cores() -> int:
    """Those that this process may run on, as `taskset` or a container's CPU set leaves them."""
    return min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, _MOST)
