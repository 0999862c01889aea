"""The columns that tell a table's triangles apart, and the records of each."""

import re
from collections.abc import Sequence
from shlex import quote

import numpy as np

from valuation.errors import Ambiguity, InputError
from valuation.formatting import listed
from valuation.reading import vocabulary
from valuation.reading.assembling.meaning import stated_basis
from valuation.reading.options import WHERE, ReadingOptions
from valuation.reading.records import words
from valuation.reading.records.columns import MOST_KINDS, Column, Indices, Table, distinct, folded, gathered, grouped
from valuation.reading.records.roles import Roles
from valuation.reading.records.timeline import Timeline

EVERY = "*"
MOST_SEGMENTS = 20_000

_MOST_CHOICES = 200
_NOT_CLAIMS = ("premium", "count", "reserve", "derived")


def filtered(table: Table, records: Indices, where: dict[str, str]) -> Indices:
    for name, value in where.items():
        column = table.column(name)
        names, codes = column.names
        wanted = [at for at, text in enumerate(names) if folded(text) == folded(value)]
        if not wanted and value == EVERY:
            continue
        kept = records[np.isin(codes[records], wanted)]
        if not len(kept):
            found = listed([f"“{text}”" for text in values_in(column, records)], most=12)
            raise InputError(f"No row has “{value}” in column “{column.name}”, which holds {found}.")
        records = kept
    return records


def values_in(column: Column, records: Indices) -> list[str]:
    names, codes = column.names
    return [names[code] for code in np.unique(codes[records]).tolist()]


def names_measures(column: Column) -> bool:
    """Whether its values say what the amounts are, as “paid”, “incurred” and “premium” do."""
    if len(column.labels) > MOST_KINDS or words.STATUS.found_in(column.heading):
        return False
    kinds = {words.figure_named(name) for name in column.names[0]}
    reserves = "reserve" in kinds and words.KIND.found_in(column.heading)
    return reserves or bool(kinds & {"paid", "incurred"}) or bool(stated_basis(column.names[0][:1]))


def is_claims(value: str, options: ReadingOptions) -> bool:
    """Whether a value in a column of measures names amounts that the options leave open."""
    kind = words.figure_named(value)
    other_measure = options.measure and kind in ("paid", "incurred") and kind != options.measure
    return kind not in _NOT_CLAIMS and not other_measure


def telling_apart(roles: Roles, timeline: Timeline, records: Indices, settled: Sequence[Column]) -> list[Column]:
    """Columns of lines and of measures always do. Any other does if it parts the rows that share a cell."""
    open_columns = [column for column in roles.others if column not in settled]
    named = [column for column in open_columns if words.LINE.found_in(column.heading) or _cannot_be_added(column)]
    keys: list[Column] = []
    for column in named:
        numbering = len(records) > 9 and len(values_in(column, records)) == len(records)
        if not numbering and _parts(column, [key.names[1][records] for key in keys], records):
            keys.append(column)
    if timeline.scattered or roles.claim:
        return keys
    cell = [timeline.starts[records], timeline.ages[records], *(key.names[1][records] for key in keys)]
    cells = distinct(cell)
    if cells == len(records):
        return keys
    # A column with a new value in nearly every row names transactions, and not triangles.
    few = [each for each in open_columns if each not in named and 2 * len(values_in(each, records)) <= len(records)]
    for column in sorted(few, key=lambda each: each in roles.figures):
        if cells < len(records) and (more := distinct([*cell, column.names[1][records]])) > cells:
            cell.append(column.names[1][records])
            keys.append(column)
            cells = more
    return keys if 10 * cells >= 9 * len(records) else [key for key in keys if key in named]


def _cannot_be_added(column: Column) -> bool:
    """Payments and recoveries add up. Payments and reserves do not, nor gross and net, nor two currencies."""
    if len(column.labels) > MOST_KINDS:
        return False
    names = column.names[0]
    kinds = {words.figure_named(name) for name in names} if names_measures(column) else set()
    shares = sum(map(words.SHARE.found_in, names))
    currencies = sum(bool(re.fullmatch(vocabulary.CURRENCIES, name)) for name in names)
    return bool(kinds & {"incurred", *_NOT_CLAIMS}) or shares > 1 or currencies > max(len(names) / 2, 1)


def _parts(column: Column, codes: list[Indices], records: Indices) -> bool:
    return distinct([*codes, column.names[1][records]]) > (distinct(codes) if codes else 1)


def segments(columns: Sequence[Column], records: Indices) -> list[tuple[dict[str, str], Indices]]:
    """The key and the records of each combination of values, in the order in which the file first names them."""
    codes = grouped([column.names[1][records] for column in columns], len(records))
    if codes.max() >= MOST_SEGMENTS:
        names = listed([f"“{column.name}”" for column in columns])
        raise InputError(f"Splitting by {names} makes more than {MOST_SEGMENTS:,} triangles, which is the limit.")
    return [
        ({column.name: column.names[0][column.names[1][group[0]]] for column in columns}, group)
        for group in sorted(gathered(codes, records), key=lambda group: group[0])
    ]


def which_line(keys: Sequence[Column], records: Indices, *, summable: bool) -> Ambiguity:
    column = keys[0]
    values = values_in(column, records)
    choices = {value: value or "(blank)" for value in values[:_MOST_CHOICES]}
    return Ambiguity(
        f"Column “{column.name}” tells several triangles apart: {listed(list(choices.values()))}. Which is wanted?",
        WHERE + column.name,
        choices | ({EVERY: "All of them, summed"} if summable and not names_measures(column) else {}),
        f"Give --where {quote(f'{column.name}={values[0]}')} for one, or "
        f"{' '.join(f'--by {quote(key.name)}' for key in keys)} for each.",
    )
