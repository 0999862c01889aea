"""What the amounts are: cumulative or incremental, paid or incurred."""

from collections.abc import Sequence

import numpy as np

from valuation.documents import Floats
from valuation.errors import Ambiguity
from valuation.reading import vocabulary
from valuation.reading.results import Remarks
from valuation.reserving.triangle import Basis, Measure

MOST_FALLS = 0.2
BASES = {"cumulative": "Cumulative: each is the total to date", "incremental": "Incremental: each is for one period"}
MEASURES = {"paid": "Paid", "incurred": "Incurred"}


def stated_basis(headings: Sequence[str]) -> Basis | None:
    text = " | ".join(headings)
    incremental = vocabulary.INCREMENTAL.found_in(text)
    cumulative = vocabulary.CUMULATIVE.found_in(vocabulary.INCREMENTAL.removed_from(text))
    return None if incremental == cumulative else "incremental" if incremental else "cumulative"


def steps_and_falls(amounts: Floats) -> tuple[int, int]:
    """A step runs from one known amount to its origin's next, so that a sparse table has steps too."""
    rows, columns = np.nonzero(~np.isnan(amounts))
    known, along = amounts[rows, columns], rows[1:] == rows[:-1]
    return int(along.sum()), int((along & (known[1:] < known[:-1])).sum())


def settle_basis(amounts: Floats, headings: Sequence[str], given: Basis | None, remarks: Remarks) -> Basis:
    stated = stated_basis(headings)
    if given:
        if stated not in (None, given):
            remarks.warnings.append(f"The amounts were read as {given}, as asked, but a heading calls them {stated}.")
        return given
    steps, falls = steps_and_falls(amounts)
    if stated:
        remarks.infer(f"The amounts are {stated}, as a heading says.", "basis", stated, BASES)
        if steps > 5 and (falls > steps / 2 if stated == "cumulative" else falls == 0):
            remarks.warnings.append(f"A heading calls the amounts {stated}, but {falls} of their {steps} steps fall.")
        return stated
    if not falls or falls / steps < MOST_FALLS:
        said = f"The amounts were taken as cumulative: {falls or 'none'} of their {steps} steps fall."
        remarks.infer(said, "basis", "cumulative", BASES)
        return "cumulative"
    raise Ambiguity(
        f"Are the amounts cumulative or incremental? No heading says, and {falls} of their {steps} steps fall.",
        "basis",
        BASES,
        "Give --cumulative or --incremental.",
    )


def stated_measures(headings: Sequence[str]) -> list[Measure]:
    text = vocabulary.NO_MEASURE.removed_from(" | ".join(headings))
    if vocabulary.PAID_PLUS_RESERVES.found_in(text):
        return ["incurred"]
    words: dict[Measure, vocabulary.Words] = {"paid": vocabulary.PAID, "incurred": vocabulary.INCURRED}
    return [measure for measure, each in words.items() if each.found_in(text)]


def settle_measure(headings: Sequence[str], given: Measure | None, remarks: Remarks) -> Measure:
    named = stated_measures(headings)
    paid, incurred = "paid" in named, "incurred" in named
    stated: Measure = "incurred" if incurred else "paid"
    if given:
        if paid != incurred and given != stated:
            remarks.warnings.append(f"The amounts were read as {given}, as asked, but a heading calls them {stated}.")
        return given
    if paid and incurred:
        raise Ambiguity(
            "Are the amounts paid or incurred? The headings speak of both.",
            "measure",
            MEASURES,
            "Give --measure paid or --measure incurred.",
        )
    said = f"The amounts are {stated}, as a heading says."
    unsaid = "The amounts were taken as paid: no heading says otherwise."
    remarks.infer(said if paid or incurred else unsaid, "measure", stated, MEASURES)
    return stated
