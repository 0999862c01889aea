"""The cells of an extract behind each amount of one of its triangles."""

from dataclasses import replace
from functools import partial

import numpy as np

from valuation.errors import InputError
from valuation.periods import Grain
from valuation.reading.extracts.blocks import Block, Cells
from valuation.reading.extracts.sets import triangle_of
from valuation.reading.records.excerpts import excerpt
from valuation.reading.results import Reading, Remarks, Role
from valuation.reading.tracing.provenance import Provenance, Signs, Term, Terms
from valuation.reserving.grain import regrained


def traceable(block: Block, latest: int, grain: Grain | None, remarks: Remarks) -> Reading:
    if block.reading:
        return block.reading
    if len({each.table.sheet for each in block.cells}) != 1:
        raise InputError("The amount was worked out from several parts of the file, so no cell is named.")
    observed, first = triangle_of(block, latest), block.cells[0]
    roles: dict[int, Role] = {first.labels[0].place: "origin", first.labels[1].place: "age"}
    roles |= {each.column.place: "amount" for each in block.cells}
    reading = Reading(observed, remarks.inferences(), (), excerpt(first.table, first.records, roles))
    provenance = Provenance(observed, block.amounts.shape, partial(_terms, block))
    return replace(reading, triangle=regrained(observed, grain) if grain else observed, provenance=provenance)


def _terms(block: Block, signs: Signs) -> Terms:
    """`signs` are those of the totals to date that make up the amount."""
    found = sorted(
        (int(cells.records[at]), cells.column.place, int(own[at]), float(cells.numbers[at]), which)
        for which, cells in enumerate(block.cells)
        for own in [_signs_of(cells, block, signs)]
        for at in np.flatnonzero(own)
    )

    def term(at: int) -> Term:
        record, cells = found[at][0], block.cells[found[at][-1]]
        return Term(cells.column.cell(record), tuple(each.cell(record).text for each in cells.labels))

    return Terms(
        signs=np.array([each[2] for each in found], dtype=np.int64),
        amounts=np.array([each[3] for each in found]),
        term=term,
        headings=[each.name for each in block.cells[0].labels],
        column="” and “".join(dict.fromkeys(cells.column.name for cells in block.cells)),
    )


def _signs_of(cells: Cells, block: Block, signs: Signs) -> Signs:
    own = np.zeros(len(cells.records), dtype=np.int64)
    for row, column in np.argwhere(signs):
        of_origin, age = cells.starts == block.starts[row], block.ages[column]
        if block.measure == "premium" and not cells.carried and of_origin.any():
            # A premium holds from the row that gives it until the next.
            age = cells.ages[of_origin & (cells.ages <= age)].max(initial=cells.ages[of_origin].min())
        own += signs[row, column] * (of_origin & (cells.ages <= age if cells.carried else cells.ages == age))
    return own * cells.sign
