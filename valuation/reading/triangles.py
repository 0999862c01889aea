"""The reader's way in for triangles: bytes → cells → the block → its layout → a triangle."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from valuation.errors import InputError
from valuation.reading.choosing import Candidate, account_for, candidates, left_open, the_one
from valuation.reading.files.opening import open_file
from valuation.reading.grids.titles import line_named
from valuation.reading.options import NO_OPTIONS, ReadingOptions
from valuation.reading.records.tables import read_table, table_segments
from valuation.reading.results import Progress, Reading, Remarks, Segment
from valuation.reading.vocabulary import plain

__all__ = ["Reading", "read_all", "read_by", "read_triangle"]


def read_triangle(content: bytes | str, options: ReadingOptions = NO_OPTIONS) -> Reading:
    """Raises `Ambiguity` where an option must decide, `BadCells` for text among the amounts, or else `InputError`."""
    remarks = Remarks()
    found = candidates(open_file(content, remarks), options)
    return _read(the_one(found, options), found, options, remarks)


def read_all(
    content: bytes | str, options: ReadingOptions = NO_OPTIONS, progress: Progress | None = None
) -> list[Segment]:
    """Every triangle that the file holds and the options leave open: each sheet, block, line and measure."""
    remarks = Remarks()
    try:
        found = candidates(open_file(content, remarks), options)
        kept = left_open(found, options)
    except InputError as error:
        return [Segment({}, options, error)]
    segments: list[Segment] = []
    for done, each in enumerate(kept):
        key = _key(each, kept)
        own = _options_for(each, key, options)
        if each.grid or each.fault:
            segments.append(_segment(each, key, own, found, remarks.copy()))
        else:
            share = partial(_report, progress, done, len(kept))
            segments += _table_segments(each, key, own, found, remarks.copy(), share)
        _report(progress, done, len(kept), 1)
    return segments


def read_by(content: bytes | str, options: ReadingOptions, by: Sequence[str]) -> list[Segment]:
    """A triangle for each value in the columns `by`. Raises `InputError` only if the file cannot be split so."""
    remarks = Remarks()
    found = candidates(open_file(content, remarks), options)
    groups: dict[tuple[str, ...], list[Candidate]] = {}
    for each in left_open(found, options):
        values = {plain(column): value for column, value in each.where.items()}
        if all(plain(column) in values for column in by):
            groups.setdefault(tuple(values[plain(column)] for column in by), []).append(each)
    if groups:
        keys = [dict(zip(by, values, strict=True)) for values in groups]
        return [_segment(None, key, options.changed(where=options.where | key), found, remarks.copy()) for key in keys]
    chosen = the_one(found, options)
    if chosen.fault or chosen.grid:
        raise chosen.fault or InputError(f"The table is a grid, with no column “{by[0]}” to split it by.")
    account_for(chosen, found, options, remarks)
    return table_segments(chosen.source, options, remarks, by, None)


def _report(progress: Progress | None, done: int, in_all: int, part: float) -> None:
    if progress:
        progress((done + part) / in_all)


def _read(chosen: Candidate, found: Sequence[Candidate], options: ReadingOptions, remarks: Remarks) -> Reading:
    if chosen.fault:
        raise chosen.fault
    account_for(chosen, found, options, remarks)
    return chosen.grid.read(options, remarks) if chosen.grid else read_table(chosen.source, options, remarks)


def _key(candidate: Candidate, kept: Sequence[Candidate]) -> dict[str, str]:
    """What tells a candidate from the others."""
    beside = [each for each in kept if each.source is candidate.source]
    key = {"sheet": candidate.source.name} if len(beside) < len(kept) else {}
    if sum(each.where == candidate.where for each in beside) > 1:
        key["block"] = candidate.described
    return key | candidate.where


def _options_for(candidate: Candidate, key: dict[str, str], options: ReadingOptions) -> ReadingOptions:
    return options.changed(
        sheet=candidate.source.name if "sheet" in key and candidate.source.name else options.sheet,
        cell_range=candidate.cell_range if key.get("block") == candidate.described else options.cell_range,
        where=options.where | candidate.where,
    )


def _segment(
    chosen: Candidate | None, key: dict[str, str], options: ReadingOptions, found: Sequence[Candidate], remarks: Remarks
) -> Segment:
    line = line_named(chosen.grid.headings, chosen.source.name) if chosen and chosen.grid else ""
    try:
        return Segment(key, options, _read(chosen or the_one(found, options), found, options, remarks), line)
    except InputError as error:
        return Segment(key, options, error, line)


def _table_segments(
    table: Candidate,
    key: dict[str, str],
    options: ReadingOptions,
    found: Sequence[Candidate],
    remarks: Remarks,
    progress: Progress,
) -> list[Segment]:
    account_for(table, found, options, remarks)
    line = line_named([], table.source.name) if key else ""
    try:
        segments = table_segments(table.source, options, remarks, None, progress)
    except InputError as error:
        return [Segment(key, options, error, line)]
    return [replace(each, key=key | each.key, line=each.line or line) for each in segments]
