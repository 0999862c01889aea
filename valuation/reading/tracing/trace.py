"""An amount of a triangle, traced to the cells of the file that it was read from."""

import math
import re
import sys
from collections.abc import Iterator

import numpy as np

from valuation.documents import Document
from valuation.errors import InputError
from valuation.formatting import listed, number
from valuation.reading.results import Reading
from valuation.reading.tracing.addresses import addresses
from valuation.reading.tracing.provenance import Provenance, Terms
from valuation.reserving.changes import changed_cells
from valuation.reserving.places import Place
from valuation.reserving.triangle import Triangle

PAGE = 500

_MOST_NAMED = 6


class CitedCell(Document):
    """`text` is as the file has it, and `amount` as it counts: with the other sign where it is `subtracted`."""

    address: str
    labels: tuple[str, ...]
    text: str
    amount: float
    subtracted: bool


class Trace(Document):
    """One page of the `count` cells that add up to `total`, after `skipped` of them.

    `column` heads the amounts of a long table, and `headings` name each cell's labels.
    """

    sheet: str
    column: str
    headings: tuple[str, ...]
    cells: tuple[CitedCell, ...]
    skipped: int
    count: int
    total: float
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def in_words(self) -> str:
        noun = "row" if self.column else "cell"
        within = f", in column “{self.column}”" if self.column else ""
        if not self.count:
            return f"no {noun} has an amount for it, so it is zero"
        first = self.cells[0]
        if self.count == 1 and not first.subtracted:
            return f"{first.address or f'one {noun}'}{within}, which holds “{first.text}”"
        if self.count > _MOST_NAMED or not first.address:
            since = f", starting at {first.address}" if first.address and not self.skipped else ""
            return f"the sum of {number(self.count)} {noun}s{within}{since}"
        added, taken = ([cell.address for cell in self.cells if cell.subtracted is side] for side in (False, True))
        less = f", less {listed(taken)}" if taken else ""
        return f"{'the sum of ' * (len(added) > 1)}{listed(added) or 'nothing'}{less}{within}"


def trace(content: bytes, reading: Reading, kept: Triangle, place: Place, page: int = 1) -> Trace:
    """`reading` is today's of the `content` from which `kept` was read, perhaps by an earlier version of the reader.

    Raises `InputError`, and so names no cell, unless the cells add up to the amount that was kept.
    """
    amount, triangle, provenance = place.amount_in(kept), reading.triangle, reading.provenance
    found = (there := place.moved(kept, triangle)) and there.find(triangle)
    if amount is None or not found or provenance is None or reading.excerpt is None:
        raise InputError(f"Read again today, the file has no amount for origin {place.origin} at age {place.age}.")
    terms, sheet = provenance.terms(triangle, *found, place.basis), reading.excerpt.sheet
    counted = terms.signs * terms.amounts + 0.0
    total = math.fsum(counted)
    # The amount was summed in another order, and each addition may have moved its last digit.
    size = np.abs(counted).sum() + place.size_in(kept)
    if abs(total - amount) > (len(counted) + 1000) * sys.float_info.epsilon * size:
        raise InputError(
            f"Read again today, the file gives {total:,.15g} where {amount:,.15g} was saved, so no cell is named."
        )
    shown = range(min(page - 1, max(len(counted) - 1, 0) // PAGE) * PAGE, len(counted))[:PAGE]
    described = [terms.term(at) for at in shown]
    where = addresses(content, sheet, [term.cell for term in described], in_a_grid=not terms.column)
    return Trace(
        sheet=sheet,
        column=terms.column,
        headings=tuple(terms.headings),
        cells=tuple(
            CitedCell(
                address=_on_sheet(sheet, address),
                labels=tuple(label[:200] for label in term.labels),
                text=term.cell.text,
                amount=counted[at],
                subtracted=bool(terms.signs[at] < 0),
            )
            for at, term, address in zip(shown, described, where.found, strict=True)
        ),
        skipped=shown.start,
        count=len(counted),
        total=total,
        notes=(*_derivation(provenance, triangle, terms, place), *filter(None, [where.remark])),
        warnings=tuple(_differences(kept, triangle)),
    )


def _on_sheet(sheet: str, address: str) -> str:
    """As a spreadsheet's Go To takes it."""
    if not sheet or not address:
        return address
    bare = re.fullmatch(r"[^\W\d]\w*", sheet) and not re.fullmatch(r"[A-Za-z]{1,3}\d+|[RC]\d*(C\d*)?", sheet)
    name = sheet if bare else "'" + sheet.replace("'", "''") + "'"
    return f"{name}!{address}"


def _derivation(provenance: Provenance, triangle: Triangle, terms: Terms, place: Place) -> Iterator[str]:
    if terms.totals:
        less = "" if place.basis == "cumulative" else ", less its total at the age before"
        yield f"The file gives totals to date for each claim, so each counts its latest total up to this age{less}."
    elif triangle.basis == "incremental" and place.basis == "cumulative":
        yield "The file's amounts are incremental, so this is the sum of the origin's up to this age."
    elif (terms.signs < 0).any():
        yield "The file's amounts are cumulative, so this increment is the total at this age less the one before."
    if provenance.observed is not triangle:
        yield f"The file's origins and ages were regrouped by {triangle.grain}."


def _differences(kept: Triangle, today: Triangle) -> Iterator[str]:
    if kept != today and (cells := changed_cells(kept, today)):
        yield (
            f"Read again today, the file agrees on this amount but differs from what was saved in {number(len(cells))} "
            f"of the others, first for origin {cells[0].origin} at age {cells[0].age}."
        )
