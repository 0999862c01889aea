"""A pasted correlation matrix: whole or one half, with or without the lines' names."""

import re
from collections.abc import Sequence

from valuation.errors import InputError
from valuation.formatting import listed
from valuation.reading.typed import typed_rate

_FIGURE = re.compile(r"[-−+(]?[\d.,]+\s*%?\)?")


def read_matrix(text: str, names: Sequence[str]) -> list[list[float]]:
    """In the order of `names`. A blank takes the figure opposite, and on the diagonal is 1."""
    rows = [_cells(row) for row in text.splitlines() if row.strip()]
    headings = [cell for cell in rows.pop(0) if cell][-len(names) :] if len(rows) == len(names) + 1 else []
    if len(rows) != len(names):
        raise InputError(f"There are {len(names)} lines, so the matrix needs {len(names)} rows, and has {len(rows)}.")
    labelled = all(row[0] and (row[0] in names or not _FIGURE.fullmatch(row[0])) for row in rows)
    down = _places([row.pop(0) for row in rows], names) if labelled else None
    across = _places(headings, names) if headings else down or list(range(len(names)))
    given: dict[tuple[int, int], float] = {}
    for number, (place, cells) in enumerate(zip(down or across, rows, strict=True), 1):
        if any(cells[len(names) :]):
            raise InputError(f"Row {number} has more than {len(names)} figures.")
        given |= {(place, other): _figure(cell, number) for other, cell in zip(across, cells, strict=False) if cell}
    return [[_entry(given, row, column, names) for column in range(len(names))] for row in range(len(names))]


def _cells(row: str) -> list[str]:
    """Where something else parts the cells, a comma is a decimal mark: no correlation has thousands."""
    for separator in ("\t", ";"):
        if separator in row:
            return [re.sub(r"(?<=\d),(?=\d)", ".", cell.strip()) for cell in row.split(separator)]
    if "," in row and not re.search(r"[\d%] +[-−\d]", row):
        return [cell.strip() for cell in row.split(",")]
    return row.replace(",", ".").split()


def _places(labels: Sequence[str], names: Sequence[str]) -> list[int]:
    places = {name.casefold(): place for place, name in enumerate(names)}
    if sorted(label.casefold() for label in labels) != sorted(places):
        raise InputError(f"The matrix names {listed(labels)}, and the lines are {listed(names)}.")
    return [places[label.casefold()] for label in labels]


def _figure(cell: str, row: int) -> float:
    try:
        return typed_rate(cell)
    except InputError as error:
        raise InputError(f"Row {row}: {error}") from error


def _entry(given: dict[tuple[int, int], float], row: int, column: int, names: Sequence[str]) -> float:
    figure = given.get((row, column), given.get((column, row), 1.0 if row == column else None))
    if figure is None:
        raise InputError(f"The matrix has no figure for {names[row]} with {names[column]}.")
    return figure
