"""Rows that are no records: blank rows, totals, notes, and headings that come again."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from valuation.formatting import listed
from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell, filled
from valuation.reading.records.columns import Column, Indices, Table
from valuation.reading.records.roles import Roles
from valuation.reading.records.timeline import Timeline
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import is_number

_MOST_NOTES = 50


def records_among(table: Table, roles: Roles, timeline: Timeline, remarks: Remarks) -> NDArray[np.bool_]:
    """A row with an amount and an unreadable period stays a record, and is refused with its own triangle."""
    origin, development = timeline.origin, timeline.development
    kept = origin.readable & development.readable
    doubtful = np.flatnonzero(~kept & ~timeline.ultimate)
    if not len(doubtful):
        return kept
    columns = [origin.column, development.column, *roles.others, *filter(None, [roles.claim])]
    totals = np.any([_where(column, doubtful, _is_total) for column in columns], axis=0)
    prior = _where(origin.column, doubtful, lambda cell: vocabulary.PRIOR.found_in(cell.text))
    figured = np.any([_where(column, doubtful, is_number) for column in roles.values], axis=0)
    written = np.any([_where(column, doubtful, lambda cell: not cell.blank) for column in table.columns], axis=0)
    undated = np.all([_where(column, doubtful, lambda cell: cell.blank) for column in columns], axis=0)
    beneath = doubtful > np.flatnonzero(kept).max(initial=-1)
    left_out = totals | prior | ~figured | (undated & beneath)
    kept[doubtful[~left_out]] = True
    if rows := _rows(origin.column, doubtful[left_out & written & ~prior]):
        remarks.notes.append(f"Totals, notes and rows with no amount were left out: row {rows}.")
    if rows := _rows(origin.column, doubtful[prior & figured]):
        remarks.warnings.append(f"Amounts for earlier origins taken together were left out: row {rows}.")
    return kept


def notes_beneath(table: Table, records: Indices) -> list[Cell]:
    """The words in the rows after the last record, where they have no figure beside them."""
    rows = ([column.cell(at) for column in table.columns] for at in range(records[-1] + 1, table.height)[:_MOST_NOTES])
    return [cell for row in rows if len(filled(row)) < 3 and not any(map(is_number, row[1:])) for cell in filled(row)]


def _is_total(cell: Cell) -> bool:
    return vocabulary.TOTAL.found_in(cell.text)


def _where(column: Column, records: Indices, holds: Callable[[Cell], bool]) -> NDArray[np.bool_]:
    _, firsts, places = np.unique(column.codes[records], return_index=True, return_inverse=True)
    return np.array([holds(column.cell(at)) for at in records[firsts]])[places]


def _rows(column: Column, records: Indices) -> str:
    return listed([str(column.first_row + at + 1) for at in records.tolist()])
