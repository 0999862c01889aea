"""What an extract holds, in totals that tie to the file."""

from collections.abc import Sequence

from valuation.business_classes import proposed_class
from valuation.exhibits.tables import Column, Table
from valuation.formatting import decimals_for
from valuation.periods import in_words
from valuation.reading.extracts.documents import Extract, ExtractLine
from valuation.reserving.triangle import QUANTITIES, Quantity


def extract_preview(extract: Extract, currency: str = "", classes: Sequence[str] = ()) -> Table:
    """A row for each line, in its own currency. A line whose file names none is shown in `currency`.

    Each line's class of business is proposed from its name, unless `classes` has them.
    """
    classes = classes or [proposed_class(line.name) or "" for line in extract.lines]
    held = [
        (side, quantity)
        for side in ("gross", "net")
        for quantity in QUANTITIES
        if any(quantity in getattr(line.triangles, side) for line in extract.lines)
    ]
    columns = [
        Column(QUANTITIES[quantity], "count" if quantity.endswith("count") else "amount", group=side.capitalize())
        for side, quantity in held
    ]
    totals = [[_latest(line, side, quantity) for side, quantity in held] for line in extract.lines]
    when = f"at {in_words(extract.as_at)}" if extract.as_at else "on the latest diagonal"
    return Table(
        "Lines in the file",
        [*(Column(label, "text") for label in ("Line", "Class of business", "Currency", "Origins")), *columns],
        [
            [line.name, business_class, line.triangles.currency or currency, _origins(line), *own]
            for line, business_class, own in zip(extract.lines, classes, totals, strict=True)
        ],
        decimals=decimals_for(max(abs(total or 0) for own in totals for total in own)),
        note=f"Totals to date {when}, over all origins, in each line's own currency.",
    )


def _latest(line: ExtractLine, side: str, quantity: Quantity) -> float | None:
    triangle = getattr(line.triangles, side).get(quantity)
    return float(triangle.latest().sum()) if triangle else None


def _origins(line: ExtractLine) -> str:
    origins = next(iter((line.triangles.gross or line.triangles.net).values())).origins
    return " to ".join(dict.fromkeys((origins[0], origins[-1])))
