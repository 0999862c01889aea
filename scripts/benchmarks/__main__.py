import os
import platform
import sys
from importlib import import_module
from pathlib import Path

FOLDER = Path(__file__).parent
GROUPS = sorted(file.stem for file in FOLDER.glob("[!_]*.py") if "\ndef measure(" in file.read_text())


def main(names: list[str]) -> int:
    if unknown := set(names) - set(GROUPS):
        sys.exit(f"No such group: {', '.join(sorted(unknown))}. The groups are {', '.join(GROUPS)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    missed = 0
    for name in names or GROUPS:
        for measurement in import_module(f"{__package__}.{name}").measure():
            print(measurement, flush=True)
            missed += not measurement.holds
    return 1 if missed else 0


sys.exit(main(sys.argv[1:]))
