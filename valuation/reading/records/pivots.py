"""Tables copied from a pivot table or with merged cells, which name an origin or a line only where it changes."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from valuation.reading.records.columns import Column, Table
from valuation.reading.records.roles import Roles
from valuation.reading.results import Remarks


def filled_down(table: Table, roles: Roles, remarks: Remarks) -> tuple[Table, Roles]:
    aged, named = written(roles.development), written(roles.origin)
    codes = roles.origin.codes[aged & named]
    if not len(codes) or 4 * (aged & ~named).sum() < aged.sum() or (codes[1:] == codes[:-1]).any():
        return table, roles
    outer = [each for each in roles.others if each.place < roles.origin.place and not (written(each) & ~named).any()]
    repeated = {column: filled(column, aged) for column in (*outer, roles.origin)}
    remarks.notes.append(f"A blank in column “{roles.origin.name}” was taken to repeat the origin above it.")
    return (
        replace(table, columns=[repeated.get(column, column) for column in table.columns]),
        replace(roles, origin=repeated[roles.origin], others=[repeated.get(column, column) for column in roles.others]),
    )


def written(column: Column) -> NDArray[np.bool_]:
    return np.array([bool(str(label).strip()) for label in column.labels])[column.codes]


def filled(column: Column, aged: NDArray[np.bool_]) -> Column:
    rows = np.arange(len(aged))
    above = np.maximum.accumulate(np.where(written(column), rows, 0))
    used, codes = np.unique(column.codes[np.where(aged, above, rows)], return_inverse=True)
    return column.relabelled([column.labels[code] for code in used], codes)
