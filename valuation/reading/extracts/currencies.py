"""A line has one currency. One that has several is refused, or parted into a line for each."""

import numpy as np

from valuation.errors import Ambiguity, InputError
from valuation.reading.extracts.rows import Rows
from valuation.reading.records.columns import Indices, gathered, grouped


def parted_by_currency(rows: Rows, lines: Indices, *, apart: bool) -> tuple[Indices, set[int]]:
    """Each record's line, and the lines that came of parting one."""
    records = rows.records[rows.currencies[rows.records] != ""]
    mixed: list[int] = []
    for own in gathered(grouped([lines[records]], len(records)), records) if len(records) else ():
        if len(other := own[rows.currencies[own] != rows.currencies[own[0]]]):
            if not apart:
                raise _two_currencies(rows, own, other)
            mixed += own.tolist()
    if mixed:
        currencies = np.unique(rows.currencies, return_inverse=True)[1]
        lines = grouped([lines, np.where(np.isin(lines, lines[mixed]), currencies, 0)], len(lines))
    return lines, set(lines[mixed].tolist())


def _two_currencies(rows: Rows, own: Indices, other: Indices) -> InputError:
    """A few stray rows are a mistake, and are not offered as a line."""
    first, second = (f"row {rows.number(at)} is in {rows.currencies[at]}" for at in (own[0], other[0]))
    fault = f"{rows.opening(own[0])}The line is in two currencies: {first}, and {second}. They cannot be added."
    if 10 * min(len(other), len(own) - len(other)) < len(own):
        return InputError(fault)
    return Ambiguity(
        f"{fault} Is each currency to be a line of its own?",
        "currencies",
        {"apart": "Yes: a line for each currency"},
        "If so, give --currencies-apart.",
    )
