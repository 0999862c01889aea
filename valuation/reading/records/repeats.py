"""Transactions that are listed twice, as when two exports of one ledger are joined."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from valuation.documents import Floats
from valuation.reading.records.columns import Indices, Table

_SAMPLE = 50
_MOST_COMPARED = 2000


def doubts_on_repeats(table: Table, records: Indices, numbers: Floats) -> Iterator[str]:
    """Two equal payments on a day are chance. A tenth of the rows with a twin in every column are not."""
    sample = records[:: len(records) // _SAMPLE + 1]
    sample = sample[np.abs(numbers[sample]) > 0]
    alike = records[np.isin(numbers[records], numbers[sample])]
    if len(alike) > _MOST_COMPARED:
        return
    rows = defaultdict(list)
    for at in alike.tolist():
        rows[tuple(column.cell(at).value for column in table.columns)].append(at)
    sampled = set(sample.tolist())
    repeated = [each for each in rows.values() if len(each) > 1 and sampled.intersection(each)]
    if len(repeated) > max(len(sample) / 10, 1):
        first, second = (table.columns[0].cell(at).row + 1 for at in repeated[0][:2])
        yield (
            f"Rows {first} and {second} are the same in every column, as are many others, and all were summed. "
            "If transactions are listed twice, the amounts are overstated."
        )
