"""A column of periods, dates or counts, with each distinct label parsed once."""

import re
from calendar import monthrange
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from math import gcd

import numpy as np
from numpy.typing import NDArray

from valuation.errors import Ambiguity, InputError
from valuation.periods import MOST_PERIODS, months_before
from valuation.reading.files.cells import Cell, Value
from valuation.reading.options import ReadingOptions
from valuation.reading.records import words
from valuation.reading.records.columns import Column, Indices
from valuation.reading.records.heads import are_periods
from valuation.reading.results import Remarks
from valuation.reading.values.counts import count_label, gaps
from valuation.reading.values.period_labels import read_dates
from valuation.reading.values.period_spellings import Label, period_in_number, period_label
from valuation.reading.values.serial_dates import serial_date
from valuation.reading.values.shorthand import in_full

_MOST_LABELS = 62 * MOST_PERIODS
_CLOCK = re.compile(r"[ T]\d\d?:\d\d.*")
_FAMILIES = {"either_date": "date", "pair": "month", "fiscal": "month"}


@dataclass(frozen=True)
class Moments:
    """`cells` are the labels that can be read, and `places` each record's among them, or −1. Dates have `days`."""

    column: Column
    cells: Sequence[Cell]
    places: Indices
    dated: bool
    days: Sequence[date] = ()

    @property
    def readable(self) -> NDArray[np.bool_]:
        return self.places >= 0

    @cached_property
    def scattered(self) -> bool:
        """Whether dates fall on any day, where those that name periods keep to one day or to the ends of months."""
        numbers, months = {day.day for day in self.days}, sorted({months_before(day) for day in self.days})
        if len(numbers) > 1 and not (min(numbers) >= 28 and len(months) == len(set(self.days))):
            return True
        heading = self.column.heading
        if not months or not words.DATE.found_in(heading) or words.VALUATION.found_in(heading):
            return False
        if len(months) == 1:
            return 1 < min(numbers) < 28
        return gcd(*gaps(months)) % 3 != 0 and 2 * len(months) <= months[-1] - months[0]

    def by_record(self, by_label: Sequence[int]) -> Indices:
        return np.array([*by_label, 0], dtype=np.int64)[self.places]

    def ordinals(self) -> Indices:
        """Each record's date, as a count of days."""
        return self.by_record([day.toordinal() for day in self.days])

    def months(self) -> Indices:
        """Each record's date, as a count of months."""
        return self.by_record([months_before(day) for day in self.days])


def read_moments(origin: Column, development: Column, options: ReadingOptions, remarks: Remarks) -> list[Moments]:
    """Where one column's dates can be read either way, the other's may settle it."""
    columns = [_tidied(column) for column in (origin, development)]
    labelled = [_labelled(column) if are_periods(column.sample, column.heading) else None for column in columns]
    witnesses = [(cell, label) for found in labelled for cell, label in found or () if label.kind == "either_date"]
    return [
        _counted(column) if found is None else _dated(column, found, witnesses, options, remarks)
        for column, found in zip(columns, labelled, strict=True)
    ]


def _tidied(column: Column) -> Column:
    """Without times of day, with shorthand in full, and with a spreadsheet's counts of days as dates."""
    serial = sum(bool(serial_date(cell.value)) for cell in column.sample) * 2 > len(column.sample)
    spelt = in_full(Cell(label, 0, 0).text.strip() for label in column.labels[: 2 * MOST_PERIODS])

    def tidy(label: Value) -> Value:
        label = spelt.get(Cell(label, 0, 0).text.strip(), label) if spelt else label
        if isinstance(label, str):
            label = (_CLOCK.sub("", label) if ":" in label else label).strip()
        label = period_in_number(Cell(label, 0, 0).text) or label
        if isinstance(label, date):
            return date(label.year, label.month, label.day)
        return (serial_date(label) or label) if serial else label

    tidied = column.relabelled([tidy(label) for label in column.labels], column.codes)
    if len(tidied.labels) > _MOST_LABELS:
        raise InputError(f"Column “{column.name}” holds more dates or ages than {MOST_PERIODS} months can.")
    return tidied


def _labelled(column: Column) -> list[tuple[Cell, Label]]:
    """The labels of the kind that most are, so that a stray one is refused in its own row."""
    found = [(cell, label) for cell in map(column.cell, column.firsts) if (label := period_label(cell))]
    found = [(cell, label) for cell, label in found if not label.kind.endswith("date") or _is_a_day(label)]
    families = [_FAMILIES.get(label.kind, label.kind) for _, label in found]
    usual = [family for family, _ in Counter(families).most_common(1)]
    return [pair for pair, family in zip(found, families, strict=True) if family in usual]


def _is_a_day(label: Label) -> bool:
    month, day = sorted((label.part, label.day)) if label.kind == "either_date" else (label.part, label.day)
    return 1 <= month <= 12 and 1 <= day <= monthrange(label.year, month)[1]


def _places(column: Column, cells: Sequence[Cell]) -> Indices:
    places = np.full(len(column.labels), -1, dtype=np.int64)
    places[column.codes[[cell.row - column.first_row for cell in cells]]] = np.arange(len(cells))
    return places[column.codes]


def _counted(column: Column) -> Moments:
    cells = [cell for cell in map(column.cell, column.firsts) if count_label(cell)]
    return Moments(column, cells, _places(column, cells), dated=False)


def _dated(
    column: Column,
    found: list[tuple[Cell, Label]],
    witnesses: list[tuple[Cell, Label]],
    options: ReadingOptions,
    remarks: Remarks,
) -> Moments:
    cells = [cell for cell, _ in found]
    days: list[date] = []
    if found and found[0][1].kind.endswith("date"):
        try:
            days = read_dates(cells, [label for _, label in found], options.date_order, remarks)
        except Ambiguity:
            both = found + witnesses
            days = read_dates([cell for cell, _ in both], [label for _, label in both], None, remarks)[: len(cells)]
    return Moments(column, cells, _places(column, cells), dated=True, days=days)
