"""The rows of a long table from which a triangle starts, under their headings."""

from collections.abc import Mapping

import numpy as np

from valuation.reading.records.columns import Indices, Table
from valuation.reading.results import EXCERPT_COLUMNS, Excerpt, Role

_ROWS = 60


def excerpt(table: Table, records: Indices, roles: Mapping[int, Role]) -> Excerpt:
    """`roles` go by the column's place. Further down the table, the rows after the headings are skipped."""
    first = int(records[0]) if records[0] > _ROWS // 2 else 0
    top = table.top[-1:] if first else table.top
    width = min(table.columns[-1].place + 1, EXCERPT_COLUMNS)
    shown = range(first, min(first + _ROWS, table.height))
    by_place = {column.place: column for column in table.columns}
    texts = [
        [by_place[place].cell(at).text for at in shown] if place in by_place else [""] * len(shown)
        for place in range(width)
    ]
    used, unused = tuple(roles.get(place) for place in range(width)), (None,) * width
    return Excerpt(
        sheet=table.sheet,
        first_row=len(table.top) - len(top) if top else first,
        skipped=first if top else 0,
        texts=(*(tuple(line[:width]) for line in top), *zip(*texts, strict=True)),
        roles=(*(unused for _ in top), *(used if own else unused for own in np.isin(shown, records[:_ROWS]))),
        rows_in_all=len(table.top) + table.height,
    )
