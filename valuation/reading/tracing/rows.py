"""The rows of a long table behind its observations."""

from dataclasses import dataclass

import numpy as np

from valuation.reading.records.summing import Records, Summed
from valuation.reading.tracing.provenance import Signs, Term, Terms


@dataclass(frozen=True)
class TableRows:
    records: Records
    summed: Summed

    def __call__(self, signs: Signs) -> Terms:
        records, timeline, amounts = self.records, self.records.timeline, self.records.amounts
        rows = self.summed.starts.searchsorted(timeline.starts[records.at])
        own = signs[rows, self.summed.ages.searchsorted(timeline.ages[records.at])]
        if (earlier := self.summed.earlier) is not None:
            # A claim's change is its total less its last one, so all but the first and last of a run cancel.
            own[earlier[earlier >= 0]] -= own[earlier >= 0]
        kept = (own != 0) & ~np.isnan(amounts.numbers[records.at])
        used = records.at[kept]
        labels = [each for each in (records.claim, timeline.origin.column, timeline.development.column) if each]
        return Terms(
            signs=own[kept],
            amounts=amounts.numbers[used],
            term=lambda at: Term(amounts.column.cell(used[at]), tuple(each.cell(used[at]).text for each in labels)),
            headings=[each.name for each in labels],
            column=amounts.column.name,
            totals=earlier is not None,
        )
