import os
from pathlib import Path

import numpy as np

TRIANGLES = 779


def paid_rows(size: int, chance: np.random.Generator) -> list[list[float]]:
    """A square triangle of cumulative amounts, whose increments are gamma about a decaying pattern."""
    means = 1000 * np.exp(-4 * np.arange(size) / size)
    square = chance.gamma(means / 20, 20, (size, size)).cumsum(axis=1).round()
    return [square[row, : size - row].tolist() for row in range(size)]


def many_triangles(folder: Path) -> Path:
    """The long table that the variable TRIANGLES names, with columns line, company and paid; or else a made-up one."""
    if named := os.environ.get("TRIANGLES"):
        return Path(named)
    file, chance = folder / "triangles.csv", np.random.default_rng(1)
    with file.open("w") as out:
        out.write("line,company,accident_year,development_lag,paid\n")
        for number in range(TRIANGLES):
            for row, amounts in enumerate(paid_rows(10, chance)):
                cells = enumerate(amounts, 1)
                out.writelines(f"line {number % 6},C{number},{1988 + row},{lag},{paid:.0f}\n" for lag, paid in cells)
    return file
