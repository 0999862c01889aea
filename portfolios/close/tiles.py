"""The figures that lead the close: a tile for each reporting basis."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse

from portfolios.runs.models import Run
from valuation.exhibits.close import Position
from valuation.exhibits.scale import Scale
from valuation.formatting import number
from valuation.review.submission import BookedBasis


@dataclass(frozen=True)
class Tile:
    """The amounts are written in the page's scale. The margin's `change` is blank without a like figure before."""

    basis: BookedBasis
    link: str
    margin: str
    best_estimate: str
    total: str
    calculated: str
    change: str


def tiles(run: Run, now: Position, before: Position | None, scale: Scale) -> Iterator[Tile]:
    def written(amount: float) -> str:
        return number(scale.of(amount), scale.decimals)

    def change(amount: float) -> str:
        return f"+{written(amount)}" if round(amount / scale.divisor, scale.decimals) > 0 else written(amount)

    earlier = {(each.name, each.booking.net): each.booking for each in (before.bases if before else ())}
    for basis in now.bases:
        booking, then = basis.booking, earlier.get((basis.name, basis.booking.net))
        query = {"side": booking.side} | ({"basis": basis.name} if basis.name in now.result.on_bases else {})
        yield Tile(
            basis,
            reverse("runs:run", args=[run.pk], query=query),
            margin=written(booking.amount),
            best_estimate=written(booking.best_estimate),
            total=written(booking.fair_value),
            calculated=written(booking.calculated),
            change=change(booking.amount - then.amount) if then else "",
        )
