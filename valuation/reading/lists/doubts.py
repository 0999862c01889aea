"""Warnings that a list may not hold what it is read as."""

import math
from collections.abc import Iterator, Sequence

from valuation.reading import vocabulary
from valuation.reading.lists.listing import Listing
from valuation.reading.values.numbers import spelling
from valuation.reading.vocabulary import Words

_DISCOUNTED = Words(r"(?<!un)(?<!non.)(?<!not )discounted|present value|\b(?:n?pv)\b|barwert|(?<!non )actualise")
_BALANCES = Words(rf"{vocabulary.RESERVES.pattern}|\breserve$|balance|remaining")
_FLOWS = Words(rf"{vocabulary.PAID.pattern}|pay-?out|pattern|run.?off|flow")


def doubts_on_heading(listing: Listing) -> Iterator[str]:
    heading = listing.field_headings[-1]
    if _BALANCES.found_in(heading) and not _FLOWS.found_in(heading):
        yield f"The heading “{heading[:60]}” names what is left to pay, but the figures were read as what is paid."
    if _DISCOUNTED.found_in(heading):
        yield f"The heading “{heading[:60]}” names present values, which would be discounted a second time."


def doubts_on_payments(amounts: Sequence[float], listing: Listing, *, stated: bool) -> Iterator[str]:
    """`stated` is whether the user or a heading has said that they are incremental."""
    if not stated and len(amounts) > 3 and list(amounts) == sorted(amounts) and 0 < amounts[0] < amounts[-1]:
        yield "The amounts never fall, as if they were cumulative. Each was taken as one payment."
    if max(amounts) <= 0 < -min(amounts):
        yield "No amount is above zero. Payments to be made are positive: if these are payments, change their signs."
    if sum(map(bool, amounts)) > 2 and len(listing.fields) == 1 and _add_up_to(amounts[:-1], amounts[-1]):
        yield "The last amount is the sum of the others. If it is their total, remove it."
    total = spelling(listing.totals[-1].value) if listing.totals else None
    if total and not any(_add_up_to(amounts, each) for each in (total.point, total.comma) if each is not None):
        yield f"The amounts do not add up to their total, {listing.totals[-1].quoted}. Check that none is missing."


def _add_up_to(amounts: Sequence[float], total: float) -> bool:
    """To within what rounding each of them could move."""
    return abs(math.fsum(amounts) - total) <= min(len(amounts) / 2, abs(total) / 500)
