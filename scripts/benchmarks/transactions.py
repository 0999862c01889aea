"""A list of transactions read by the command, start-up included, and lists past the limits."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from scripts.benchmarks.commands import timed
from scripts.benchmarks.measuring import Measurement

HEADING = "Claim,Loss date,Payment date,Amount\n"
BATCH = 50_000


def write_transactions(file: Path, count: int) -> None:
    chance = np.random.default_rng(1)
    with file.open("w") as out:
        out.write(HEADING)
        for first in range(0, count, BATCH):
            losses = chance.integers(0, 3652, BATCH)
            days = (np.datetime64("2015-01-01") + each for each in (losses, chance.integers(losses, 3653)))
            rows = zip(*(each.astype(str) for each in days), chance.lognormal(7, 1.5, BATCH), strict=True)
            out.writelines(f"C{at},{loss},{paid},{amount:.2f}\n" for at, (loss, paid, amount) in enumerate(rows, first))


def write_repeated(file: Path, row: str, count: int) -> None:
    with file.open("w") as out:
        out.write(HEADING)
        out.writelines(row * BATCH for _ in range(count // BATCH + 1))


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as scratch:
        file = Path(scratch, "transactions.csv")
        write_transactions(file, 100_000)
        tenth, _ = timed("read", file)
        write_transactions(file, 1_000_000)
        seconds, memory = timed("read", file)
        yield Measurement("A million transactions", seconds, "s", most=5)
        yield Measurement("A million transactions: memory", memory, "MB", most=1000)
        yield Measurement("A million transactions against 100,000", seconds / tenth, "times", most=12)
        for limit, claim, count in (("5 million rows", "C1", 5_000_000), ("200 MB", "C" * 200, 1_000_000)):
            write_repeated(file, f"{claim},2020-01-15,2020-03-17,100\n", count)
            seconds, memory = timed("read", file, status=2)
            yield Measurement(f"Refusal past {limit}", seconds, "s", most=2)
            yield Measurement(f"Refusal past {limit}: memory", memory, "MB", most=500)
