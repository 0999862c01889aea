import os
import platform
import subprocess
import sys
from importlib import import_module
from pathlib import Path

FOLDER = Path(__file__).parent
GROUPS = sorted(file.stem for file in FOLDER.glob("[!_]*.py") if "\ndef measure(" in file.read_text())


def main(names: list[str]) -> int:
    if unknown := set(names) - set(GROUPS):
        sys.exit(f"No such group: {', '.join(sorted(unknown))}. The groups are {', '.join(GROUPS)}.")
    if len(names) == 1:
        return _measure(names[0])
    # Each in a process of its own, since a command's peak memory starts from that of the process that launched it.
    ends = [subprocess.run([sys.executable, "-m", str(__package__), name]).returncode for name in names or GROUPS]
    return int(any(ends))


def _measure(group: str) -> int:
    print(f"{group}, on {os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}", flush=True)
    missed = 0
    for measurement in import_module(f"{__package__}.{group}").measure():
        print(measurement, flush=True)
        missed += not measurement.holds
    return 1 if missed else 0


sys.exit(main(sys.argv[1:]))
