"""A block laid out as a grid: which way round it lies, and each amount's origin and age."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from valuation.errors import InputError
from valuation.periods import MONTHS_IN, MOST_PERIODS
from valuation.reading.assembling.observations import Observations
from valuation.reading.errors import not_a_number, refuse_repeats
from valuation.reading.files.cells import TOO_LARGE, Cell, Line, turned
from valuation.reading.grids.block import Block
from valuation.reading.grids.calendars import read_calendar
from valuation.reading.grids.frame import Axis
from valuation.reading.options import DecimalMark, ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.tracing.grids import GridCells
from valuation.reading.values.ages import read_ages
from valuation.reading.values.closing_days import Closes
from valuation.reading.values.counts import (
    ages_per_origin,
    counts,
    names_ages,
    names_origins,
    origin_numbers,
    origins_unit,
    usual_gap,
)
from valuation.reading.values.fiscal_years import placed
from valuation.reading.values.numbers import Entry, Gap, decimal_mark, entry
from valuation.reading.values.period_labels import GRAIN_OF, GRAINS, Periods, read_periods

Entries = list[list[Entry]]


def read_grid(
    block: Block, options: ReadingOptions, remarks: Remarks, *, comma_separated: bool
) -> tuple[Observations, Block]:
    """Also returns the block, turned if need be so that its origins run down the side."""
    cells = (cell for line in block.amounts for cell in line)
    mark = decimal_mark(cells, remarks, given=options.decimal, comma_separated=comma_separated, around=block.around)
    entries = [[entry(cell, mark) for cell in line] for line in block.amounts]
    if _origins_run_across(block, entries, options):
        remarks.notes.append("Origins run across the table, and development runs down it.")
        block = replace(
            block, amounts=turned(block.amounts), top=block.side, side=block.top, premium_column=block.premium_row
        )
        entries = [list(line) for line in zip(*entries, strict=True)]
    origins = _origins(block, entries, options, remarks)
    origins, ages, closes = _dated(block, origins, entries, options, remarks)
    order = sorted(range(len(entries)), key=origins.starts.__getitem__)
    all_ages, by_age = _by_age(block.amounts, entries, ages)
    by_age = [by_age[at] for at in order]
    names = [cell.text for cell in block.side.cells] if block.side else None
    exposure = _exposure(block.premium_column, mark, remarks)
    seen = Observations(
        origins=[names[at] if names else str(number) for number, at in enumerate(order, 1)],
        starts=sorted(origins.starts),
        grain=origins.grain,
        dated=origins.dated,
        ages=all_ages,
        amounts=np.array([[each if isinstance(each, float) else np.nan for each in line] for line in by_age]),
        dashes=np.array([[each is Gap.DASH for each in line] for line in by_age]),
        bad={
            (row, column): each
            for row, line in enumerate(by_age)
            for column, each in enumerate(line)
            if isinstance(each, Cell)
        },
        headings=block.headings,
        exposure=exposure and [exposure[at] for at in order],
        locate=GridCells(block, order, ages, all_ages, mark),
        closes=closes,
    )
    return seen, block


def _holds_amount(found: Entry) -> bool:
    return isinstance(found, float) and found != 0


def _extents(entries: Entries) -> list[tuple[int, int]]:
    """The first and last place in each row that holds an amount."""
    held = ([at for at, found in enumerate(line) if isinstance(found, float) and found] for line in entries)
    return [(places[0], places[-1]) if places else (-1, -1) for places in held]


def _origins_run_across(block: Block, entries: Entries, options: ReadingOptions) -> bool:
    top, side = block.top, block.side
    if top and side and top.dated and side.dated:
        across, down = (read_periods(axis.cells, options, Remarks()) for axis in (top, side))
        held = [
            (down.starts[row], across.starts[column])
            for row, line in enumerate(entries)
            for column, found in enumerate(line)
            if _holds_amount(found)
        ]
        too_early = sum(column + across.months <= row for row, column in held)
        too_early_if_turned = sum(row + down.months <= column for row, column in held)
        return too_early > too_early_if_turned
    if top and top.dated:
        return True
    if top and side and _labels_say_across(top, side, block.headings, block.captions):
        return True
    in_months = [axis is not None and not axis.dated and usual_gap(counts(axis.cells)) >= 3 for axis in (top, side)]
    return in_months == [False, True]


def _labels_say_across(top: Axis, side: Axis, headings: Sequence[str], captions: tuple[str, str]) -> bool:
    """Numbered labels may say which they are, as may their captions or “Development \\ Origin” in the corner."""
    corners = [parts for heading in headings if len(parts := re.split(r"[\\/]", heading)) == 2]
    pairs = [(side.cells[-1].text, top.cells[-1].text), *corners, captions]
    return not side.dated and any(names_ages(down) and names_origins(across) for down, across in pairs)


def _origins(block: Block, entries: Entries, options: ReadingOptions, remarks: Remarks) -> Periods:
    side = block.side
    origins = (
        read_periods(side.cells, options, remarks, block.headings)
        if side and side.dated
        else _numbered(block, entries, options, remarks)
    )
    if side:
        refuse_repeats(side.cells, origins.starts, "origin")
    if origins.dated and origins.grain != "year" and not options.grain:
        coarser: dict[str, str] = {
            grain: GRAINS[grain] for months, grain in GRAIN_OF.items() if months >= origins.months
        }
        remarks.infer(f"The origins are {GRAINS[origins.grain].lower()}.", "grain", origins.grain, coarser)
    return origins


def _dated(
    block: Block, origins: Periods, entries: Entries, options: ReadingOptions, remarks: Remarks
) -> tuple[Periods, list[list[int]], Closes]:
    """The origins in their true months, each cell's age, and the days of any valuations that head the columns."""
    held, starts = np.array([list(map(_holds_amount, line)) for line in entries]), np.array(origins.starts)
    if block.top and block.top.dated:
        columns, step, closes = read_calendar(block, block.top, origins, held, options, remarks)
        ends = np.tile(columns, (len(starts), 1))
    else:
        ends, step, closes = starts[:, None] + _ages(block, origins, entries, remarks), None, {}
    dates = starts[held.nonzero()[0]], ends[held]
    origins, shift = placed(origins, *dates, step, block.headings, options.valuation_date, remarks)
    return origins, (ends + shift - np.array(origins.starts)[:, None]).tolist(), closes


def _numbered(block: Block, entries: Entries, options: ReadingOptions, remarks: Remarks) -> Periods:
    numbers = origin_numbers(block.side.cells) if block.side else list(range(len(entries)))
    if block.side and _count_back(block.side.cells):
        numbers = [-number for number in numbers]
    ends = [last for _, last in _extents(entries)]
    newest_first = not block.side and len(ends) > 2 and all(earlier < later for earlier, later in pairwise(ends))
    if newest_first:
        numbers.reverse()
    step = usual_gap(counts(block.top.cells)) if block.top else 0
    grain = options.grain or (GRAIN_OF[step] if step in (3, 6) and _ages_per_origin(entries, numbers) == 1 else "year")
    if block.side and not options.grain and (unit := origins_unit(block.side.cells, block.headings)) and step <= unit:
        grain = GRAIN_OF[unit]
    how = "only numbered" if block.side else f"not labelled, and run from the {'newest' if newest_first else 'oldest'}"
    said = f"The origins are {how}: each was taken to be a {grain.replace('half', 'half-year')}."
    remarks.infer(said, "grain", grain, GRAINS)
    return Periods([12 + (number - min(numbers)) * MONTHS_IN[grain] for number in numbers], grain, dated=False)


def _count_back(labels: Line) -> bool:
    """Whether origins are counted back from the latest, as N-2, N-1 and N are in Solvency II's templates."""
    return any(re.fullmatch(r"(?:[NTYnty]|[CA]Y) ?[-–] ?\d+", cell.text) for cell in labels) and 0 in counts(labels)


def _ages_per_origin(entries: Entries, starts: Sequence[int]) -> int:
    rows = sorted(zip(starts, (last for _, last in _extents(entries)), strict=True))
    gap = usual_gap(starts)
    steps = [
        end - next_end
        for (start, end), (next_start, next_end) in pairwise(rows)
        if next_start - start == gap and next_end >= 0 and end != next_end
    ]
    return ages_per_origin(steps)


def _ages(block: Block, origins: Periods, entries: Entries, remarks: Remarks) -> list[list[int]]:
    """Each cell's age, in a grid whose columns are counted or not labelled."""
    per_origin = _ages_per_origin(entries, origins.starts)
    period = origins.months // per_origin if origins.months / per_origin in GRAIN_OF else origins.months
    width = len(entries[0])
    if block.top:
        # A column of nothing at month 0 is the origin's start, and does not make the others count from 0.
        numbers = counts(block.top.cells)
        at_start = numbers[0] == 0 and usual_gap(numbers) > 1 and not any(_holds_amount(line[0]) for line in entries)
        ages = [0] * at_start + read_ages(block.top.cells[at_start:], block.headings, period, remarks)
        refuse_repeats(block.top.cells, ages, "age")
    else:
        ages = [period * (at + 1) for at in range(width)]
        remarks.notes.append(f"The ages are not labelled, and were taken to run from {period} to {ages[-1]} months.")
    if (
        len(entries) > 2
        and ages == sorted(ages)
        and _extents(entries) == [(at, width - 1) for at in range(len(entries))]
    ):
        remarks.notes.append("Each origin starts a column later than the last, so the columns are calendar periods.")
        return [[age - (start - min(origins.starts)) for age in ages] for start in origins.starts]
    return [ages] * len(entries)


def _by_age(cells: Sequence[Line], entries: Entries, ages: list[list[int]]) -> tuple[list[int], Entries]:
    all_ages = sorted({age for line in ages for age in line if age > 0})
    if len(all_ages) > MOST_PERIODS:
        raise InputError(TOO_LARGE)
    rows = []
    for line, found, own_ages in zip(cells, entries, ages, strict=True):
        for cell, each, age in zip(line, found, own_ages, strict=True):
            if age <= 0 and (_holds_amount(each) or (isinstance(each, Cell) and cell.text.casefold() != "nan")):
                raise InputError(f"Cell {cell.address} holds {cell.quoted}, in a period before its origin began.")
        placed = dict(zip(own_ages, found, strict=True))
        rows.append([placed.get(age, Gap.BLANK) for age in all_ages])
    return all_ages, rows


def _exposure(cells: Line | None, mark: DecimalMark, remarks: Remarks) -> list[float | None] | None:
    if cells is None:
        return None
    premiums = [entry(cell, mark) for cell in cells]
    remarks.notes.append(f"The premiums from {cells[0].address} to {cells[-1].address} were kept as exposure.")
    remarks.warnings += [f"{not_a_number(bad)} That premium is unknown." for bad in premiums if isinstance(bad, Cell)]
    return [premium if isinstance(premium, float) else None for premium in premiums]
