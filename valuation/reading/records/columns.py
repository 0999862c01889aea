"""A long table held by column. Each label is kept once, so that it is parsed once however many rows repeat it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from valuation.errors import InputError
from valuation.formatting import listed
from valuation.reading.files.cells import Cell, Value
from valuation.reading.vocabulary import plain

Indices = NDArray[np.int64]

# A column with more labels than this names things, and not kinds of them.
MOST_KINDS = 30

_MOST_REMEMBERED = 20_000
_SAMPLE = 200
_GOLDEN_RATIO = (1 + 5**0.5) / 2


class Coder:
    """Gathers a column. Where labels seldom repeat, as with amounts, looking them up would cost more than it saves."""

    def __init__(self) -> None:
        self._codes: defaultdict[Value, int] = defaultdict(count().__next__)
        self._others: list[Value] = []
        self._parts = [np.zeros(0, dtype=np.int32)]

    def add(self, values: Sequence[Value]) -> None:
        if len(self._codes) > _MOST_REMEMBERED:
            first = len(self._codes) + len(self._others)
            self._others += values
            self._parts.append(np.arange(first, first + len(values), dtype=np.int32))
        else:
            self._parts.append(np.fromiter(map(self._codes.__getitem__, values), np.int32, len(values)))

    def labels(self) -> tuple[Value, ...]:
        return (*self._codes, *self._others)

    def codes(self) -> NDArray[np.int32]:
        return np.concatenate(self._parts)


@dataclass(frozen=True, eq=False)
class Column:
    """Record `at` holds `labels[codes[at]]`, and stands in row `first_row + at` of the sheet."""

    name: str
    heading: str
    place: int
    first_row: int
    labels: Sequence[Value]
    codes: NDArray[np.int32]

    def cell(self, at: int) -> Cell:
        value = self.labels[self.codes[at]]
        return Cell(value.strip() if isinstance(value, str) else value, self.first_row + int(at), self.place)

    def holding(self, at: int) -> str:
        """The opening of a refusal."""
        cell = self.cell(at)
        found = "is blank" if cell.blank else f"holds {cell.quoted}"
        return f"Row {cell.row + 1}, column “{self.name}” (cell {cell.address}), {found}"

    @cached_property
    def firsts(self) -> Indices:
        """The first record that holds each label."""
        firsts = np.full(len(self.labels), len(self.codes), dtype=np.int64)
        np.minimum.at(firsts, self.codes, np.arange(len(self.codes)))
        return firsts

    @cached_property
    def sample(self) -> list[Cell]:
        """Filled cells from all through the column. Even steps could meet the same lag of every origin."""
        height = len(self.codes)
        spread = sorted({int(height * (step * _GOLDEN_RATIO % 1)) for step in range(_SAMPLE)})
        cells = map(self.cell, spread if height > _SAMPLE else range(height))
        return [cell for cell in cells if not cell.blank] or [
            cell for cell in map(self.cell, self.firsts[:_SAMPLE]) if not cell.blank
        ]

    @cached_property
    def names(self) -> tuple[list[str], Indices]:
        """The distinct texts in the order of the file, however each is typed, and each record's place there."""
        texts = [label.strip() if isinstance(label, str) else Cell(label, 0, 0).text for label in self.labels]
        found: dict[str, tuple[int, str]] = {}
        places = [found.setdefault(folded(text), (len(found), text))[0] for text in texts]
        return [text for _, text in found.values()], np.array(places, dtype=np.int64)[self.codes]

    def relabelled(self, labels: Sequence[Value], codes: Indices | NDArray[np.int32]) -> "Column":
        """With other labels, of which those that are alike become one."""
        places: dict[Value, int] = {}
        merged = np.array([places.setdefault(label, len(places)) for label in labels], dtype=np.int32)
        return Column(self.name, self.heading, self.place, self.first_row, list(places), merged[codes])


@dataclass(frozen=True)
class Table:
    """`top` is the rows above the records, the last of them the headings where there are any."""

    columns: Sequence[Column]
    top: Sequence[Sequence[str]]
    titles: Sequence[str]
    sheet: str
    comma_separated: bool

    @property
    def height(self) -> int:
        return len(self.columns[0].codes)

    def column(self, name: str) -> Column:
        """By its heading, or else its letter or its number."""
        for spelt in (str, plain):
            for column in self.columns:
                if spelt(column.name) == spelt(name.strip()):
                    return column
        for column in self.columns:
            if name.upper() in (letter(column.place), str(column.place + 1)):
                return column
        names = listed([f"“{column.name}”" for column in self.columns], most=30)
        raise InputError(f"The table has no column “{name}”. Its columns are {names}.")


def folded(name: str) -> str:
    """Without the differences that nobody means: of case, spacing, Unicode's forms or a closing point."""
    return " ".join(normalize("NFKC", name).casefold().split()).rstrip(".")


def letter(place: int) -> str:
    return Cell("", 0, place).address[:-1]


def grouped(codes: Sequence[Indices], size: int) -> Indices:
    """One code, counted from 0, for each combination of several."""
    joint = np.zeros(size, dtype=np.int64)
    for each in codes:
        lowest = each.min(initial=0)
        joint = np.unique(joint * (each.max(initial=0) - lowest + 1) + each - lowest, return_inverse=True)[1]
    return joint


def gathered(codes: Indices, records: Indices) -> list[Indices]:
    """The records that have each code."""
    return np.split(records[np.argsort(codes, kind="stable")], np.cumsum(np.bincount(codes))[:-1])


def distinct(codes: Sequence[Indices]) -> int:
    return int(grouped(codes, len(codes[0])).max(initial=-1)) + 1
