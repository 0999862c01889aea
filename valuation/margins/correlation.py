"""The correlation between lines."""

from collections.abc import Sequence

import numpy as np

from valuation.documents import Floats
from valuation.errors import InputError

Matrix = tuple[tuple[float, ...], ...]

_ROUNDING = 1e-9


class NotACorrelation(InputError):
    """A square of numbers that is no correlation matrix, with the `nearest` one that is."""

    def __init__(self, why: str, matrix: Floats) -> None:
        super().__init__(why)
        self.nearest = nearest_valid(matrix)


def require_valid(rows: Sequence[Sequence[float]], names: Sequence[str]) -> None:
    if len(rows) != len(names) or any(len(row) != len(names) for row in rows):
        raise InputError(f"The correlation matrix needs {len(names)} rows of {len(names)} figures, one for each line.")
    matrix = np.array(rows, dtype=float)
    for row, column in np.argwhere(np.abs(matrix) > 1)[:1]:
        raise NotACorrelation(f"{names[row]} with {names[column]} is {matrix[row, column]:g}, outside −1 to 1.", matrix)
    for row in np.flatnonzero(matrix.diagonal() != 1)[:1]:
        raise NotACorrelation(f"{names[row]} with itself is {matrix[row, row]:g}, and must be 1.", matrix)
    for row, column in np.argwhere(np.abs(matrix - matrix.T) > _ROUNDING)[:1]:
        both = f"{matrix[row, column]:g} one way round and {matrix[column, row]:g} the other"
        raise NotACorrelation(f"{names[row]} with {names[column]} is {both}.", matrix)
    if (least := np.linalg.eigvalsh(matrix)[0]) < -_ROUNDING:
        why = f"some mix of the lines would have a negative variance (an eigenvalue is {least:.3g})"
        raise NotACorrelation(f"These correlations cannot all hold at once: {why}.", matrix)


def nearest_valid(matrix: Floats) -> Matrix:
    """By Higham's (2002) alternating projections, to four decimals, and shrunk if the rounding spoils it."""
    nearest = np.clip((matrix + matrix.T) / 2, -1e3, 1e3)
    correction = np.zeros_like(nearest)
    for _ in range(1000):
        shifted = nearest - correction
        values, vectors = np.linalg.eigh(shifted)
        projected = (vectors * np.maximum(values, 0)) @ vectors.T
        correction, nearest = projected - shifted, (projected + projected.T) / 2
        np.fill_diagonal(nearest, 1)
        if np.abs(nearest - projected).max() < _ROUNDING:
            break
    while np.linalg.eigvalsh(nearest.round(4))[0] < -_ROUNDING:
        nearest = 0.9999 * nearest + 0.0001 * np.eye(len(nearest))
    return tuple(map(tuple, (nearest.round(4) + 0.0).tolist()))


def square_root(matrix: Floats) -> Floats:
    """The symmetric one, which exists where Cholesky's does not and is the same on every machine."""
    values, vectors = np.linalg.eigh(matrix)
    return (vectors * np.sqrt(np.where(values > _ROUNDING, values, 0.0))) @ vectors.T
