"""Lines of one table that count development differently: from 0 or from 1, in periods or in months."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from valuation.formatting import listed
from valuation.reading.records.columns import Column, Indices, gathered, grouped
from valuation.reading.records.timeline import Timeline
from valuation.reading.results import Remarks
from valuation.reading.values.ages import read_ages
from valuation.reading.values.counts import counts, gaps, usual_gap
from valuation.reading.values.period_labels import GRAIN_OF


def recounted(timeline: Timeline, keys: Sequence[Column], records: Indices, remarks: Remarks) -> Timeline:
    """A line is counted in its own way if that, and not the table's way, ends it on the others' latest diagonal.

    One that merely has no row for its first period ends there as it is.
    """
    development = timeline.development
    records = records[(timeline.origin.readable & development.readable)[records]]
    if not keys or not len(records) or development.dated or timeline.origin.scattered:
        return timeline
    lines = gathered(grouped([key.names[1][records] for key in keys], len(records)), records)
    ways = cache(partial(_own_ages, timeline))
    readings = []
    for line in lines:
        places = development.places[line]
        own = ways(tuple(np.flatnonzero(np.bincount(places)).tolist()))
        readings.append((timeline.ages[line], timeline.ages[line] if own is None else own[places]))
    ends = [
        [int((timeline.starts[line] + ages).max()) for ages in both] for line, both in zip(lines, readings, strict=True)
    ]
    [(diagonal, _)] = Counter(end for both in ends for end in dict.fromkeys(both)).most_common(1)
    agreed = sum(diagonal in both for both in ends) > 1
    changed = [at for at, (shared, alone) in enumerate(ends) if agreed and shared != diagonal == alone]
    if not changed:
        return timeline
    ages = timeline.ages.copy()
    for at in changed:
        ages[lines[at]] = readings[at][1]
    names = listed([f"“{', '.join(key.cell(lines[at][0]).text for key in keys)}”" for at in changed])
    # What was said of the whole table's count is no longer true.
    remarks.notes[:] = [note for note in remarks.notes if not note.startswith("Development periods")]
    remarks.notes.append(
        f"The lines count development in different ways. Counted from its own first period, {names} ends on the same "
        "latest diagonal as the rest, and was read so."
    )
    return replace(timeline, ages=ages, step=usual_gap(np.unique(ages[np.concatenate(lines)]).tolist()))


def _own_ages(timeline: Timeline, places: tuple[int, ...]) -> Indices | None:
    """By label, as they would be read in a file of their own. Labels with holes among them say nothing."""
    development = timeline.development
    cells = [development.cells[at] for at in places]
    if len(set(gaps(counts(cells)))) != 1 or usual_gap(counts(cells)) not in GRAIN_OF:
        return None
    ages = np.zeros(len(development.cells), dtype=np.int64)
    ages[list(places)] = read_ages(cells, [development.column.heading], timeline.periods.months, Remarks())
    return ages
