"""A line's data: its triangles at one date, by basis and measure."""

from valuation.discounting.patterns import Pattern
from valuation.documents import Document
from valuation.errors import InputError
from valuation.reserving.earning import Earning
from valuation.reserving.selections import Selections
from valuation.reserving.sources import Triangles
from valuation.reserving.triangle import Quantity, Triangle


class TriangleSet(Document):
    """Amounts are in the `currency`. Where that is empty, they are in the portfolio's."""

    currency: str = ""
    gross: dict[Quantity, Triangle] = {}
    net: dict[Quantity, Triangle] = {}

    def has_claims(self, net: bool) -> bool:
        return bool({"paid", "incurred"} & (self.net if net else self.gross).keys())

    def to_project(
        self, net: bool, selections: Selections, earning: Earning | None, pattern: Pattern | None = None
    ) -> Triangles:
        side = self.net if net else self.gross
        if not self.has_claims(net):
            raise InputError(f"There is no {'net' if net else 'gross'} paid or incurred triangle.")
        return Triangles.checked(
            triangle=side.get("paid") or side["incurred"],
            incurred=side.get("incurred") if "paid" in side else None,
            premium=side.get("premium"),
            selections=selections,
            earning=earning,
            pattern=pattern,
        )
