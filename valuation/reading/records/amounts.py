"""A column of amounts as numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import cast

import numpy as np
from numpy.typing import NDArray

from valuation.documents import Floats
from valuation.reading.files.cells import Cell, Value
from valuation.reading.options import DecimalMark, ReadingOptions
from valuation.reading.records.columns import Column, Table
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import Gap, decimal_mark, entry, spelling

_ENOUGH = 500
_BATCH = 50


@dataclass(frozen=True)
class Amounts:
    """Each record's number, which is NaN where it is blank or `bad`."""

    column: Column
    numbers: Floats
    bad: NDArray[np.bool_]
    mark: DecimalMark


def read_amounts(
    table: Table, column: Column, figures: Sequence[Column], options: ReadingOptions, remarks: Remarks
) -> Amounts:
    around = (cell for other in figures if other is not column for cell in other.sample)
    mark = decimal_mark(
        _evidence(column), remarks, given=options.decimal, comma_separated=table.comma_separated, around=around
    )
    return amounts_in(column, mark)


def _evidence(column: Column) -> list[Cell]:
    """The cells that settle the decimal mark: the first few hundred where they prove it, and otherwise all."""
    cells = [column.cell(at) for at in column.firsts[:_ENOUGH]]
    if any(None in (spelling(cell.value) or ()) for cell in cells):
        return cells
    marked = [at for at, label in enumerate(column.labels) if isinstance(label, str) and ("." in label or "," in label)]
    return [column.cell(at) for at in column.firsts] if marked else cells


def amounts_in(column: Column, mark: DecimalMark) -> Amounts:
    batches = (column.labels[at : at + _BATCH] for at in range(0, len(column.labels), _BATCH))
    found = chain.from_iterable(
        _plain_numbers(batch, mark) or [_number(each, mark) for each in batch] for batch in batches
    )
    numbers = np.fromiter(found, float, len(column.labels))[column.codes] + 0.0
    bad = np.isinf(numbers)
    return Amounts(column, np.where(bad, np.nan, numbers), bad, mark)


def _plain_numbers(labels: Sequence[Value], mark: DecimalMark) -> list[float] | None:
    """A short cut for a batch in the commonest spellings, since a million amounts may all differ."""
    point, group = ".," if mark == "point" else ",."
    whole = rf"(?:[0-9]{{1,15}}+|[1-9][0-9]{{0,2}}(?:[{group} ][0-9]{{3}}){{1,4}})"
    if set(map(type, labels)) != {str}:
        return None
    text = "\0".join(cast("Sequence[str]", labels))
    if not re.fullmatch(rf"(?: ?-?[$£€]?{whole}(?:[{point}][0-9]++)?(?: ?€)?\0)*+", text + "\0"):
        return None
    for sign in f"{group} $£€":
        text = text.replace(sign, "")
    return list(map(float, text.replace(point, ".").split("\0")))


def _number(label: Value, mark: DecimalMark) -> float:
    """NaN for a blank, and infinity for text."""
    found = entry(Cell(label.strip() if isinstance(label, str) else label, 0, 0), mark)
    if isinstance(found, Cell):
        return np.nan if found.text.casefold() == "nan" else np.inf
    return found if isinstance(found, float) else 0.0 if found is Gap.DASH else np.nan
