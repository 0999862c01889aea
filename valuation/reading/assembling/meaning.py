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
    if any(map(vocabulary.YEAR_TO_DATE.found_in, headings)) and steps_and_falls(amounts)[1]:
        remarks.warnings.append(
            "A heading speaks of the year to date. Amounts that start again each year are not cumulative, "
            "and are increments only at yearly ages."
        )
    if given:
        if stated not in (None, given):
            remarks.warnings.append(f"The amounts were read as {given}, as asked, but a heading calls them {stated}.")
        return given
    if stated:
        steps, falls = steps_and_falls(amounts)
        remarks.infer(f"The amounts are {stated}, as a heading says.", "basis", stated, BASES)
        if steps > 5 and (falls > steps / 2 if stated == "cumulative" else falls == 0):
            remarks.warnings.append(f"A heading calls the amounts {stated}, but {falls} of their {steps} steps fall.")
        return stated
    return _unstated_basis(amounts, headings, remarks)


def _unstated_basis(amounts: Floats, headings: Sequence[str], remarks: Remarks) -> Basis:
    steps, falls = steps_and_falls(amounts)
    rising = not falls or falls < MOST_FALLS * steps
    counted = f"{falls or 'none'} of their {steps} steps fall"
    hint = suggests_increments(headings) if steps else ""
    if rising and not hint:
        remarks.infer(f"The amounts were taken as cumulative: {counted}.", "basis", "cumulative", BASES)
        return "cumulative"
    if hint and not rising and die_away(amounts):
        said = f"The amounts were taken as incremental: the file says “{hint}”, and {counted}."
        remarks.infer(said, "basis", "incremental", BASES)
        return "incremental"
    heard = f"The wording “{hint}” suggests increments, " if hint else "No heading says, "
    question = f"Are the amounts cumulative or incremental? {heard}{'but' if rising else 'and'} {counted}."
    raise Ambiguity(question, "basis", BASES, "Give --cumulative or --incremental.")


def suggests_increments(headings: Sequence[str]) -> str:
    """The heading, if any, with wording such as “annual payments”."""
    if any(map(vocabulary.CUMULATIVE.found_in, headings)):
        return ""
    return next((heading[:60] for heading in headings if vocabulary.PER_PERIOD.found_in(heading)), "")


def die_away(amounts: Floats) -> bool:
    """Whether the last age holds under half as much as the largest, where totals that fall would keep their level."""
    known = ~np.isnan(amounts)
    sizes = np.where(known, np.abs(amounts), 0).sum(axis=0)[known.any(axis=0)] / known.sum(axis=0)[known.any(axis=0)]
    return bool(2 * sizes[-1] < sizes.max())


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
