"""Labels that an extract only implies, as columns that say them in every row."""

import re
from collections.abc import Sequence

import numpy as np

from valuation.reading import vocabulary
from valuation.reading.extracts import labels
from valuation.reading.records.columns import Column, Table, folded
from valuation.reading.records.pivots import filled, written

_YES, _NO = {"y", "yes", "true", "1"}, {"n", "no", "false", "0"}
_SYMBOL = re.compile(rf"^[\s(+−-]*({vocabulary.CURRENCIES})(?![A-Za-z])|(?<![A-Za-z])({vocabulary.CURRENCIES})[\s)-]*$")


def heading_above(table: Table, column: Column) -> str:
    """What a first row of headings, such as “Gross” and “Net”, says of the columns that each spans."""
    above = table.top[-2] if len(table.top) > 1 else ()
    if sum(bool(labels.side_named(text) or labels.stated_measure(text)) for text in above) < 2:
        return ""
    return next(filter(None, reversed(above[: column.place + 1])), "")


def is_a_flag(column: Column) -> bool:
    return len(column.labels) < 7 and {folded(name) for name in column.names[0] if name} <= _YES | _NO


def flag_as_basis(column: Column) -> Column:
    """Under “Net of reinsurance”, an N is gross."""
    side = labels.side_named(column.heading)
    if side not in ("gross", "net") or not is_a_flag(column):
        return column
    other = "gross" if side == "net" else "net"
    return column.relabelled(
        [name and (side if folded(name) in _YES else other) for name in column.names[0]], column.names[1]
    )


def basis_in_names(lines: Column) -> tuple[Column, Column] | None:
    """“Motor gross” and “Motor net” as a line and a basis. Beside “Motor net”, plain “Motor” is gross."""
    names, codes = lines.names
    sides = list(map(labels.side_in_title, names))
    bare = [labels.without_side(name) if side else name for name, side in zip(names, sides, strict=True)]
    shared = [folded(name) for name in bare]
    if len(set(shared)) == len(shared):
        return None
    own = [name if shared.count(key) == 1 else short for name, short, key in zip(names, bare, shared, strict=True)]
    sides = [side if side and shared.count(key) > 1 else "gross" for side, key in zip(sides, shared, strict=True)]
    return lines.relabelled(own, codes), lines.relabelled(sides, codes)


def currency_beside(amounts: Column) -> Column | None:
    """The symbols that the amounts are written with, unless they all have one that could be several currencies."""
    if not any(isinstance(cell.value, str) and _SYMBOL.search(cell.text) for cell in amounts.sample):
        return None
    matches = (_SYMBOL.search(str(label)) for label in amounts.labels)
    symbols = [match[1] or match[2] if match else "" for match in matches]
    kinds = set(filter(None, symbols))
    return (
        amounts.relabelled(symbols, amounts.codes) if len(kinds) > 1 or all(map(labels.currency_named, kinds)) else None
    )


def filled_down(columns: Sequence[Column], currency: Column | None) -> dict[Column, Column]:
    """Those that give a label only where it changes, as merged cells do.

    A blank currency may instead be the home one, so it is filled only if every line states its own.
    """
    sparse = [each for each in columns if (own := written(each))[0] and not (own[1:] & own[:-1]).any()]
    if currency in sparse and not any(
        (written(each) == written(currency)).all() for each in sparse if each is not currency
    ):
        sparse.remove(currency)
    return {column: filled(column, np.ones(len(column.codes), dtype=bool)) for column in sparse}
