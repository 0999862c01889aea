"""Whether each kind of amounts in an extract is totals to date or increments."""

from collections.abc import Sequence
from shlex import quote

import numpy as np

from valuation.documents import Floats
from valuation.errors import Ambiguity
from valuation.reading.assembling import meaning
from valuation.reading.assembling.observations import nonzero
from valuation.reading.extracts.options import ExtractOptions
from valuation.reading.extracts.series import Series
from valuation.reading.records.columns import folded
from valuation.reading.records.premiums import premium_basis
from valuation.reading.records.twins import LEAST_SHARE_OF_PAID
from valuation.reading.results import Remarks
from valuation.reserving.triangle import Basis

LEVEL_INCURRED = "The incurred amounts were taken as cumulative: they keep their level as they age."

_FEWEST_STEPS = 6


def settle_accumulation(
    found: Sequence[Series], spread: Sequence[Floats], titles: Sequence[str], options: ExtractOptions, remarks: Remarks
) -> list[Basis]:
    """`spread` has each series by line and origin (rows) and age. The first series speaks for the table."""
    given = {folded(name): basis for name, basis in options.accumulation.items()}
    own = [given.get(folded(each.name)) or meaning.stated_basis(each.headings) for each in found]
    told = given.get(folded(found[0].name)) or options.basis
    if found[0].measure not in meaning.MEASURES:
        beside = zip(found, spread, own, strict=True)
        return [
            stated or _beside(each, amounts, told or "cumulative", settled=bool(told))
            for each, amounts, stated in beside
        ]
    headings = found[0].headings if own[0] else [*found[0].headings, *titles]
    table = _settle_first(found[0], spread[0], headings, told, remarks)
    settled = [table]
    paid = {each.side: amounts for each, amounts in zip(found, spread, strict=True) if each.measure == "paid"}
    for series, amounts, stated in zip(found[1:], spread[1:], own[1:], strict=True):
        covers = series.measure == "incurred" and _covers(amounts, paid.get(series.side))
        basis = stated or _beside(series, amounts, table, settled=bool(told) or covers)
        if basis != table:
            text = f"The amounts in “{series.name}” were taken as {basis}."
            remarks.infer(text, f"amounts:{series.name}", basis, meaning.BASES)
        settled.append(basis)
    return settled


def _settle_first(
    series: Series, amounts: Floats, headings: Sequence[str], told: Basis | None, remarks: Remarks
) -> Basis:
    if series.measure == "incurred" and not told and keeps_its_level(amounts, headings):
        remarks.infer(LEVEL_INCURRED, "basis", "cumulative", meaning.BASES)
        return "cumulative"
    return meaning.settle_basis(amounts, headings, told, remarks)


def keeps_its_level(amounts: Floats, headings: Sequence[str]) -> bool:
    """Incurred totals often fall, as reserves are released, but they do not die away as increments do."""
    unstated = not meaning.stated_basis(headings) and not meaning.suggests_increments(headings)
    steps, falls = meaning.steps_and_falls(amounts)
    return unstated and steps >= _FEWEST_STEPS and 2 * falls < steps and not meaning.die_away(amounts)


def _covers(incurred: Floats, paid: Floats | None) -> bool:
    """Whether the incurred is nearly always what has been paid, or more. Increments soon fall below that."""
    if paid is None or paid.shape != incurred.shape:
        return False
    return bool((incurred < LEAST_SHARE_OF_PAID * paid).sum() < meaning.MOST_FALLS * (paid > 0).sum())


def _beside(series: Series, amounts: Floats, table: Basis, settled: bool) -> Basis:
    """Beside paid increments, a warehouse may well give case reserves, incurred claims or premium as they stand."""
    if not nonzero(amounts).any():
        return table
    if series.measure == "premium":
        if basis := premium_basis(amounts, table):
            return basis
        raise totals_or_increments(series.name, "stop after each origin's first periods")
    if series.measure == "outstanding":
        signs = np.sign(amounts[nonzero(amounts)])
        releases = min((signs < 0).mean(), (signs > 0).mean()) > meaning.MOST_FALLS
        return "incremental" if releases or meaning.suggests_increments(series.headings) else "cumulative"
    return _of_claims(series, amounts, table, settled)


def _of_claims(series: Series, amounts: Floats, table: Basis, settled: bool) -> Basis:
    """Cumulative amounts that are `settled`, by the user or by the paid ones, are not asked about again."""
    hinted = bool(meaning.suggests_increments(series.headings))
    steps, falls = meaning.steps_and_falls(amounts * np.sign(np.nansum(amounts)))
    if steps < _FEWEST_STEPS:
        return table
    dying = falls >= meaning.MOST_FALLS * steps and meaning.die_away(amounts)
    if table == "cumulative":
        if dying and not hinted and not settled:
            raise totals_or_increments(series.name, "fall away with age, though the others are cumulative")
        return "incremental" if dying and hinted else "cumulative"
    if dying or hinted:
        return "incremental"
    if falls < (0.5 if series.measure == "incurred" else meaning.MOST_FALLS) * steps:
        return "cumulative"
    raise totals_or_increments(series.name, "keep their level, though the others are incremental")


def totals_or_increments(name: str, why: str) -> Ambiguity:
    return Ambiguity(
        f"The amounts in “{name}” {why}. Are they cumulative or incremental?",
        f"amounts:{name}",
        meaning.BASES,
        f"Give --amounts {quote(name + '=cumulative')}, or =incremental.",
    )
