"""A column of amounts as numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from valuation.documents import Floats
from valuation.reading.files.cells import Cell, Value
from valuation.reading.options import DecimalMark, ReadingOptions
from valuation.reading.records.columns import Column, Table
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import Gap, decimal_mark, entry, spelling

_ENOUGH = 500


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
    point, group = ".," if mark == "point" else ",."
    # The commonest spellings are taken by a short cut, since a million amounts may all differ.
    usual = re.compile(rf"-?[$£€]?(?:\d{{1,15}}|[1-9]\d{{0,2}}(?:\{group}\d{{3}}){{1,4}})(?:\{point}\d+)?", re.ASCII)
    simple = re.compile(r"-?\d{1,15}(?:\.\d+)?" if mark == "point" else r"-?\d{1,15}", re.ASCII).fullmatch
    bare = str.maketrans({point: ".", group: None, "$": None, "£": None, "€": None})

    def number(label: Value) -> float:
        if isinstance(label, str):
            if simple(label):
                return float(label)
            label = label.strip()
            if usual.fullmatch(label):
                return float(label.translate(bare))
        found = entry(Cell(label, 0, 0), mark)
        if isinstance(found, Cell):
            return np.nan if found.text.casefold() == "nan" else np.inf
        return found if isinstance(found, float) else 0.0 if found is Gap.DASH else np.nan

    numbers = np.fromiter(map(number, column.labels), float, len(column.labels))[column.codes] + 0.0
    bad = np.isinf(numbers)
    return Amounts(column, np.where(bad, np.nan, numbers), bad, mark)
