"""An extract that is laid out as grids, each named by its titles, its sheet or the columns beside it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from valuation.documents import Floats
from valuation.errors import Ambiguity, InputError
from valuation.periods import months_before, months_ended
from valuation.reading.assembling.meaning import BASES, stated_basis
from valuation.reading.choosing import Candidate
from valuation.reading.extracts import labels
from valuation.reading.extracts.accumulation import LEVEL_INCURRED, keeps_its_level, totals_or_increments
from valuation.reading.extracts.blocks import Block
from valuation.reading.extracts.options import IGNORE, MEASURES, SIDES, ExtractOptions
from valuation.reading.grids.finding import Grid
from valuation.reading.grids.titles import titles_among
from valuation.reading.records.columns import folded
from valuation.reading.records.premiums import premium_basis, premium_to_date
from valuation.reading.results import Reading, Remarks

PREMIUM = MEASURES["premium"]

_CLAIMS = ("", "paid", "incurred")


def grid_blocks(found: Sequence[Candidate], options: ExtractOptions, remarks: Remarks) -> list[tuple[str, Block]]:
    """Each with the name of its sheet."""
    grids = [each.grid for each in found if each.grid and _is_wanted(each.grid, options)]
    blocks: list[tuple[str, Block]] = []
    for grid in grids:
        measure = _measure(grid, options)
        if measure == IGNORE:
            remarks.notes.append(f"The block at {_place(grid)} was left out.")
            continue
        try:
            own = _blocks(grid, measure, options, remarks)
        except Ambiguity:
            raise
        except InputError as error:
            if len(grids) == 1:
                raise
            raise InputError(f"{_line(grid, options) or _place(grid)}: {error}") from error
        blocks += [(grid.sheet.name, block) for block in own]
    if not blocks:
        raise InputError("The file holds no paid or incurred amounts that the options leave open.")
    _refuse_repeats([(sheet, block) for sheet, block in blocks if block.reading])
    return _without_second_premiums(blocks)


def side_of(grid: Grid, options: ExtractOptions) -> str:
    return _said(grid, labels.side_in_title, options, list(SIDES)) or "gross"


def _is_wanted(grid: Grid, options: ExtractOptions) -> bool:
    own = {folded(column): folded(value) for column, value in grid.where.items()}
    for column in options.where:
        if folded(column) not in own:
            raise InputError(f"The table is a grid, with no column “{column}” that tells several triangles apart.")
    return all(own[folded(column)] == folded(value) for column, value in options.where.items())


def _place(grid: Grid) -> str:
    return f"{grid.cell_range} of sheet “{grid.sheet.name}”" if grid.sheet.name else grid.cell_range


def _said(grid: Grid, named: Callable[[str], str], options: ExtractOptions, among: Sequence[str] = ()) -> str:
    """By the nearest of its names and titles that says anything, or that the user gave one of these meanings."""
    given = {folded(text): meaning for text, meaning in options.meanings.items() if meaning in among}
    texts = [*grid.where.values(), *titles_among(grid.headings), grid.sheet.name]
    return next(filter(None, (given.get(folded(text)) or named(text) for text in texts if text)), "")


def _measure(grid: Grid, options: ExtractOptions) -> str:
    """Empty where it is left to the reader of grids to say whether they are paid or incurred."""
    if any(labels.is_total(text) for text in (*grid.where.values(), _line(grid, options), grid.sheet.name)):
        return IGNORE
    measure = _said(grid, labels.stated_measure, options, [*MEASURES, IGNORE])
    return IGNORE if grid.not_claims == "link ratios" else measure


def _line(grid: Grid, options: ExtractOptions) -> str:
    explained = {folded(text) for text, meaning in options.meanings.items() if meaning != "line"}
    names = [
        value
        for column, value in grid.where.items()
        if labels.LINE_HEADING.found_in(column) or not (folded(value) in explained or _says_what_kind(value))
    ]
    titles = [each for each in grid.headings if each not in grid.where.values()]
    return ", ".join(names) or labels.line_in(titles, grid.sheet.name)


def _says_what_kind(value: str) -> bool:
    return bool(labels.side_of_value(value) or labels.stated_measure(value) or labels.is_currency(value))


def _blocks(grid: Grid, measure: str, options: ExtractOptions, remarks: Remarks) -> list[Block]:
    """The grid's own, and that of a column of premiums beside it."""
    reading, is_claims = _read(grid, measure, options, remarks), measure in _CLAIMS
    triangle, line = reading.triangle, _line(grid, options)
    if is_claims:
        _pass_on(reading, f"{line or _place(grid)}: ", remarks)
    amounts = triangle.cumulative()
    block = Block(
        line=line,
        currency=_said(grid, labels.currency_in, options),
        side=side_of(grid, options),
        measure=measure or triangle.measure,
        names=dict(zip(map(months_before, triangle.starts), triangle.origins, strict=True)),
        grain=triangle.grain,
        dated=triangle.dated,
        starts=np.array([months_before(start) for start in triangle.starts]),
        ages=np.array(triangle.ages),
        amounts=_premiums(amounts, options) if measure == "premium" else amounts,
        ends=months_ended(triangle.as_at),
        origins=options.origins or next(filter(None, map(labels.origins_named, grid.headings)), "accident"),
        place=_place(grid),
        reading=reading,
    )
    if not (is_claims and triangle.exposure):
        return [block]
    premiums = np.broadcast_to(np.array(triangle.exposure, dtype=float)[:, None], amounts.shape)
    return [block, replace(block, measure="premium", amounts=premiums, reading=None)]


def _read(grid: Grid, measure: str, options: ExtractOptions, remarks: Remarks) -> Reading:
    own = options.changed(measure=(measure or options.measure) if measure in _CLAIMS else "paid")
    as_given = own.changed(basis="cumulative")
    if measure == "premium" or (measure == "outstanding" and stated_basis(grid.said) != "incremental"):
        return grid.read(as_given, Remarks())
    if measure == "incurred" and not options.basis:
        reading = grid.read(as_given, Remarks())
        if keeps_its_level(reading.triangle.cumulative(), grid.said):
            remarks.infer(LEVEL_INCURRED, "basis", "cumulative", BASES)
            return reading
    return grid.read(own, Remarks())


def _premiums(amounts: Floats, options: ExtractOptions) -> Floats:
    basis = options.accumulation.get(PREMIUM) or premium_basis(amounts, options.basis or "cumulative")
    if basis is None:
        raise totals_or_increments(PREMIUM, "stop after each origin's first periods")
    return premium_to_date(amounts, basis)


def _pass_on(reading: Reading, place: str, remarks: Remarks) -> None:
    remarks.warnings += [place + warning for warning in reading.warnings]
    for each in reading.inferences:
        remarks.infer(each.text, each.option, each.value, each.choices)


def _refuse_repeats(blocks: Sequence[tuple[str, Block]]) -> None:
    seen: dict[tuple[str, ...], Block] = {}
    for sheet, block in blocks:
        earlier = seen.setdefault((sheet, folded(block.line), block.side, block.measure), block)
        if earlier is not block:
            raise InputError(
                f"The blocks at {earlier.place} and {block.place} both seem to hold the {block.described}"
                f"{f' of {block.line}' if block.line else ''}. Name each one's line, basis and measure in a title."
            )


def _without_second_premiums(blocks: Sequence[tuple[str, Block]]) -> list[tuple[str, Block]]:
    """A column of premiums often stands beside both the paid and the incurred. A grid of them is preferred."""
    premiums = sorted((block for _, block in blocks if block.measure == "premium"), key=lambda each: not each.reading)
    first = {(folded(block.line), block.side): block for block in reversed(premiums)}
    return [(sheet, each) for sheet, each in blocks if each.reading or first[folded(each.line), each.side] is each]
