"""Incurred totals often fall, as reserves are released. Paid amounts in the same rows may show them to be totals."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from valuation.reading.assembling.meaning import BASES, MOST_FALLS, stated_basis, suggests_increments
from valuation.reading.records import words
from valuation.reading.records.amounts import Amounts
from valuation.reading.records.columns import Indices
from valuation.reading.records.timeline import Timeline
from valuation.reading.results import Remarks

_FEWEST_STEPS = 6
# Recoveries that are expected can leave incurred a little under paid.
LEAST_SHARE_OF_PAID = 0.9


def settled_by_paid(
    timeline: Timeline,
    records: Indices,
    incurred: Amounts,
    paid: Iterable[Amounts],
    headings: Sequence[str],
    remarks: Remarks,
) -> Timeline:
    """With the basis given, where it would otherwise be a question and one of the `paid` columns answers it."""
    if timeline.options.basis or timeline.scattered or words.figure_named(incurred.column.heading) != "incurred":
        return timeline
    if stated_basis(headings) or suggests_increments(headings):
        return timeline
    earlier, later = _steps(timeline, records)
    if (timeline.ages[earlier] == timeline.ages[later]).any() or not _often_falls(incurred, earlier, later):
        return timeline
    for twin in paid:
        if _are_totals(twin, earlier, later) and _stays_above(incurred, twin, earlier, later):
            said = (
                f"The amounts were taken as cumulative, though they often fall: those in column “{twin.column.name}” "
                "are cumulative, and these stay at or above what has been paid, as increments would not."
            )
            remarks.infer(said, "basis", "cumulative", BASES)
            return replace(timeline, options=timeline.options.changed(basis="cumulative"))
    return timeline


def _steps(timeline: Timeline, records: Indices) -> tuple[Indices, Indices]:
    """Each record that has a later one of its origin, and that one."""
    order = records[np.lexsort((timeline.ages[records], timeline.starts[records]))]
    along = timeline.starts[order[1:]] == timeline.starts[order[:-1]]
    return order[:-1][along], order[1:][along]


def _often_falls(amounts: Amounts, earlier: Indices, later: Indices) -> bool:
    changes = amounts.numbers[later] - amounts.numbers[earlier]
    return bool((changes < 0).sum() >= max(MOST_FALLS * (~np.isnan(changes)).sum(), 1))


def _are_totals(paid: Amounts, earlier: Indices, later: Indices) -> bool:
    heading = [paid.column.heading]
    if stated := stated_basis(heading):
        return stated == "cumulative"
    return not suggests_increments(heading) and not _often_falls(paid, earlier, later)


def _stays_above(incurred: Amounts, paid: Amounts, earlier: Indices, later: Indices) -> bool:
    """Whether nearly every incurred amount covers what was paid by the age before."""
    before, after = paid.numbers[earlier], incurred.numbers[later]
    known = (before > 0) & ~np.isnan(after)
    short = known & (after < LEAST_SHARE_OF_PAID * before)
    return bool(known.sum() >= _FEWEST_STEPS and short.sum() < MOST_FALLS * known.sum())
