"""Transactions that may be no payments: recoveries, credits, and those that were refused or cancelled."""

from collections.abc import Iterator, Sequence

from valuation.documents import Floats
from valuation.reading.records import words
from valuation.reading.records.columns import MOST_KINDS, Column, Indices


def doubts_on_signs(columns: Sequence[Column], records: Indices, numbers: Floats) -> Iterator[str]:
    """A ledger may list them with no minus sign, and then they raise the claims that they should lower."""
    for column in columns:
        if len(column.labels) > MOST_KINDS:
            continue
        names, codes = column.names
        sided = len(names) < 4 and any(map(words.DEBIT.found_in, names))
        for code, name in enumerate(names):
            if not words.NO_PAYMENT.found_in(name) and not (sided and words.CREDIT.found_in(name)):
                continue
            own = codes[records] == code
            if not own.all() and (numbers[records[own]] > 0).sum() > (numbers[records[own]] < 0).sum():
                yield (
                    f"Rows with “{name}” in column “{column.name}” have amounts above zero, and were added to the "
                    "others. If they are not payments, remove them or change their sign."
                )
