"""What leads a submission of reserves: each basis's booked figures beside last time's, and their tables."""

from dataclasses import dataclass
from typing import Any

from portfolios.review.models import Submission
from portfolios.runs.models import Run
from valuation.exhibits.analysis_of_change import in_total
from valuation.exhibits.bookings import booked_by_line
from valuation.exhibits.tables import Table
from valuation.review import submission as documents
from valuation.review.movement.analysis import predecessor


@dataclass(frozen=True)
class Headline:
    """`before` is what was booked on this basis last time."""

    basis: documents.BookedBasis
    before: documents.Booking | None


def reserve_exhibits(document: documents.Submission, run: Run, last: Submission | None) -> dict[str, Any]:
    signed = last.of_reserves.bases if last and last.of_reserves else ()
    earlier = [predecessor(basis, document.bases, signed) if signed else None for basis in document.bases]
    headlines = [
        Headline(now, then.booking if then else None) for now, then in zip(document.bases, earlier, strict=True)
    ]
    by_line: list[Table] = []
    if len(run.inputs.lines) > 1:
        by_line = [booked_by_line(run.inputs, run.result, basis, document.decimals) for basis in document.bases]
    analyses = [in_total(basis, document.valuation_date, document.decimals) for basis in document.bases]
    return {"headlines": headlines, "by_line": by_line, "analyses": [table for table in analyses if table]}
