"""Labels of development that are no ages: those of ultimate amounts, and delays in days."""

from dataclasses import replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from valuation.reading import vocabulary
from valuation.reading.records.moments import Moments
from valuation.reading.results import Remarks
from valuation.reading.values.ages import ultimates
from valuation.reading.values.counts import counts


def without_ultimates(development: Moments, remarks: Remarks) -> tuple[Moments, NDArray[np.bool_]]:
    """Also returns the records that hold ultimate amounts."""
    column = development.column
    unread = column.firsts[~development.readable[column.firsts]]
    counted = () if development.dated or named_in_days(development) else development.cells
    found = ultimates([*counted, *map(column.cell, unread)])
    ultimate = np.isin(column.codes, column.codes[[cell.row - column.first_row for cell in found]])
    if not found or ultimate.all():
        return development, ultimate & False
    remarks.notes.append(
        f"The rows with {found[0].quoted} in column “{column.name}” were left out as ultimate amounts."
    )
    kept = [at for at, cell in enumerate(development.cells) if cell not in found]
    places = np.full(len(development.cells) + 1, -1)
    places[kept] = np.arange(len(kept))
    cells = [development.cells[at] for at in kept]
    return replace(development, cells=cells, places=places[development.places]), ultimate


def named_in_days(development: Moments) -> bool:
    return vocabulary.DAYS.found_in(development.column.heading)


def days_after_loss(origin: Moments, development: Moments, remarks: Remarks) -> Moments:
    """The dates to which delays in days lead."""
    known = np.flatnonzero(origin.readable & development.readable)
    ordinals = (origin.ordinals() + development.by_record(counts(development.cells)))[known]
    days, firsts, found = np.unique(ordinals, return_index=True, return_inverse=True)
    places = np.full(len(origin.places), -1)
    places[known] = found
    column = development.column
    remarks.notes.append(f"Column “{column.name}” was read as the days from each loss to its payment.")
    cells = list(map(column.cell, known[firsts]))
    return Moments(column, cells, places, dated=True, days=list(map(date.fromordinal, days.tolist())))
