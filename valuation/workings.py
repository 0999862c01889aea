"""How a figure was reached, in a form that any page or report can lay out."""

from collections.abc import Iterable
from typing import Self

from valuation.documents import Document
from valuation.formatting import Kind


class Figure(Document):
    label: str
    value: float | None
    kind: Kind = "amount"


class Series(Document):
    """A column of a year-by-year table."""

    label: str
    formula: str = ""
    kind: Kind = "amount"
    values: tuple[float | None, ...]
    total: float | None = None

    @classmethod
    def of(
        cls, label: str, formula: str, values: Iterable[float | None], kind: Kind = "amount", *, summed: bool = False
    ) -> Self:
        values = tuple(values)
        total = sum(value or 0.0 for value in values) if summed else None
        return cls(label=label, formula=formula, kind=kind, values=values, total=total)


class Workings(Document):
    formula: str
    figures: tuple[Figure, ...]
    table: tuple[Series, ...] = ()
    note: str = ""
