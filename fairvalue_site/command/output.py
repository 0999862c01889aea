"""JSON for programs and tables for people."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import Any

from pydantic_core import to_json

from valuation.exhibits.tables import Column, Table
from valuation.formatting import figure

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def print_json(document: Any) -> None:
    print(to_json(document, ensure_ascii=True).decode())


def print_table(rows: Sequence[Sequence[str]], to_the_left: Collection[int] = (0,)) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(width) if place in to_the_left else cell.rjust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print(printable("  ".join(cells).rstrip()))
    print()


def print_exhibit(table: Table) -> None:
    """A group's name stands over its first column."""
    groups = [
        each.group if each.group != before.group else "" for before, each in pairwise([Column(""), *table.columns])
    ]
    rows = [[column.label for column in table.columns]]
    for row in (*table.rows, *table.totals):
        cells = table.cells(row)
        rows.append([figure(c.value, kind, table.decimals if c.decimals is None else c.decimals) for c, kind in cells])
    print(printable(f"{table.title}. {table.note}".strip()))
    if any(groups):
        print(printable(_spanning(groups, [max(map(len, column)) for column in zip(*rows, strict=True)])))
    print_table(rows, [place for place, column in enumerate(table.columns) if column.kind == "text"])


def _spanning(groups: Sequence[str], widths: Sequence[int]) -> str:
    line = ""
    for place, group in enumerate(groups):
        if group:
            line = f"{line.ljust(sum(widths[:place]) + 2 * place - 1)} {group}"
    return line


def print_remarks(kind: str, remarks: Iterable[str]) -> None:
    for remark in remarks:
        print(printable(f"{kind}: {remark}"))


def printable(text: str) -> str:
    """A file's text must not be able to steer the terminal."""
    return _CONTROL_CHARACTERS.sub(" ", text)
