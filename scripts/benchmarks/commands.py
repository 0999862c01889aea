"""The `fairvalue` command, timed as its own process."""

import os
import subprocess
import sys
import time
from pathlib import Path

COMMAND = Path(sys.executable).with_name("fairvalue")


def timed(*arguments: object, status: int = 0) -> tuple[float, float]:
    """Its seconds, start-up included, and its most memory in MB."""
    started = time.perf_counter()
    command = [COMMAND, *map(str, arguments), "--json"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, ended, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(ended) != status:
        raise RuntimeError(f"{command} did not end with status {status}.")
    return time.perf_counter() - started, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
