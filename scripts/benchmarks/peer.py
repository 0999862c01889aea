"""prospicio's bootstrap, in an environment of its own. As a script, this reads a triangle and prints its seconds."""

import json
import subprocess
import sys
import time
from pathlib import Path

PEER = "prospicio==0.0.5"
HOME = Path(sys.prefix, "peer")


def peer_seconds(rows: list[list[float]], simulations: int, times: int) -> float:
    """The best of `times`, with its own start-up left out."""
    python = HOME / "bin" / "python"
    if not (HOME / PEER).exists():
        subprocess.run([sys.executable, "-m", "venv", "--clear", HOME], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", PEER, "numpy"], check=True, capture_output=True)
        (HOME / PEER).touch()
    asked = json.dumps([rows, simulations, times])
    return float(
        subprocess.run([python, "-I", __file__], input=asked, text=True, capture_output=True, check=True).stdout
    )


def _time_the_peer(rows: list[list[float]], simulations: int) -> float:
    from prospicio.reserving import OdpBootstrap, Triangle

    cells = [(1980 + row, 12 * (age + 1), paid) for row, amounts in enumerate(rows) for age, paid in enumerate(amounts)]
    origins, ages, amounts = map(list, zip(*cells, strict=True))
    triangle = Triangle.from_long(origin=origins, development=ages, values={"paid": amounts})
    started = time.perf_counter()
    OdpBootstrap(n_sims=simulations, seed=1).fit(triangle, "paid")
    return time.perf_counter() - started


if __name__ == "__main__":
    given, count, repeats = json.load(sys.stdin)
    print(min(_time_the_peer(given, count) for _ in range(repeats)))
