"""How far the bootstrap's margins move between two seeds, on many triangles."""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from scripts.benchmarks.commands import COMMAND
from scripts.benchmarks.made_up import many_triangles
from scripts.benchmarks.measuring import Measurement
from valuation.margins.methods import default_methods

_SIMULATIONS = 20_000
_KEYS = [key for key, method in default_methods().items() if method.family == "Percentile"]


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as scratch:
        file = many_triangles(Path(scratch))
        pairs = list(zip(_margins(file, seed=1), _margins(file, seed=2), strict=True))
    given = [(one, other) for one, other in pairs if one and other]
    withheld, moved = len(pairs) - len(given), sum(_moved(one, other) for one, other in given)
    yield Measurement(f"Triangles with a reserve above zero, at {_SIMULATIONS:,} simulations", len(pairs), "")
    yield Measurement(f"{withheld} have no margins on one seed or both", 100 * withheld / len(pairs), "%", most=15)
    yield Measurement(f"{moved} of the rest have one that moves by a tenth", 100 * moved / len(given), "%", most=2)


def _margins(file: Path, seed: int) -> Iterator[list[float]]:
    """For each triangle with a reserve: its percentile margins, or none."""
    options = f"--value-column paid --cumulative --by line --by company --simulations {_SIMULATIONS} --seed {seed}"
    command = [str(COMMAND), "value", str(file), *options.split(), "--json"]
    segments: list[dict[str, Any]] = json.loads(subprocess.check_output(command))["segments"]
    for segment in segments:
        if (segment.get("discounted") or 0) > 0:
            yield [margin for key in _KEYS if (margin := segment["margins"][key]["margin"]) is not None]


def _moved(one: list[float], other: list[float]) -> bool:
    return any(abs(a - b) > 0.1 * min(abs(a), abs(b)) for a, b in zip(one, other, strict=True))
