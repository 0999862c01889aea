"""A table of figures, described once for every place that draws it."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from valuation.formatting import Kind

Value: TypeAlias = str | float | None


@dataclass(frozen=True)
class Column:
    """`note` stands under the label. Neighbours with the same `group` share a heading above theirs.

    A label that is in the glossary gets its help; so does one that is short for a `term`.
    """

    label: str
    kind: Kind = "amount"
    note: str = ""
    group: str = ""
    term: str = ""


@dataclass(frozen=True)
class Cell:
    """A value that needs more than its column gives it. `shade` runs from −1 to 1."""

    value: Value
    kind: Kind | None = None
    decimals: int | None = None
    link: str = ""
    style: str = ""
    shade: float | None = None


Row: TypeAlias = Sequence[Value | Cell]


@dataclass(frozen=True)
class Table:
    """The first column heads the rows. `key` tells apart tables on one page that have the same title.

    With `terms_in_rows`, the rows' headings are ours and not a user's, and are looked up in the glossary.
    """

    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    totals: Sequence[Row] = ()
    decimals: int = 0
    note: str = ""
    key: str = ""
    terms_in_rows: bool = False

    @property
    def name(self) -> str:
        return self.key or _slug(self.title)

    def cells(self, row: Row) -> list[tuple[Cell, Kind]]:
        cells = [entry if isinstance(entry, Cell) else Cell(entry) for entry in row]
        return [(cell, cell.kind or column.kind) for cell, column in zip(cells, self.columns, strict=True)]


def _slug(title: str) -> str:
    letters = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode().lower()
    return re.sub(r"[-\s]+", "-", re.sub(r"[^\w\s-]", "", letters)).strip("-_")
