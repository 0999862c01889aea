import numpy as np


def paid_rows(size: int, chance: np.random.Generator) -> list[list[float]]:
    """A square triangle of cumulative amounts, whose increments are gamma about a decaying pattern."""
    means = 1000 * np.exp(-4 * np.arange(size) / size)
    square = chance.gamma(means / 20, 20, (size, size)).cumsum(axis=1).round()
    return [square[row, : size - row].tolist() for row in range(size)]
