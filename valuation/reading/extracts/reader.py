"""The reader's way in for extracts: one file into every line's set of triangles."""

from collections.abc import Sequence
from pathlib import PurePath

from valuation.errors import InputError
from valuation.periods import in_words, last_day
from valuation.reading.choosing import candidates
from valuation.reading.extracts import labels
from valuation.reading.extracts.blocks import Block
from valuation.reading.extracts.documents import Extract, ExtractLine
from valuation.reading.extracts.grids import side_of
from valuation.reading.extracts.options import MEASURES, NO_ANSWERS, ExtractOptions
from valuation.reading.extracts.provenance import traceable
from valuation.reading.extracts.sets import completed, extract_line
from valuation.reading.extracts.sheets import read_sheets
from valuation.reading.files.opening import open_file, split_up
from valuation.reading.records import words
from valuation.reading.records.columns import folded
from valuation.reading.records.heads import Head, head_of, holds_records
from valuation.reading.results import Reading, Remarks
from valuation.reserving.triangle import Quantity

__all__ = ["Extract", "ExtractLine", "ExtractOptions", "is_extract", "read_extract", "reading_in"]


def is_extract(content: bytes | str) -> bool:
    """Whether it is a long table with lines, bases or several measures, or has both gross and net grids."""
    sources = open_file(content, Remarks())
    if any(_starts_as_an_extract(head_of(split_up(source))) for source in sources):
        return True
    grids = (each.grid for each in candidates(sources, NO_ANSWERS) if each.grid and not each.source.hidden)
    return len({side_of(grid, NO_ANSWERS) for grid in grids if grid.plain}) > 1


def _starts_as_an_extract(head: Head | None) -> bool:
    if not (head and head.headed and holds_records(head, NO_ANSWERS)) or any(map(words.CLAIM.found_in, head.headings)):
        return False
    texts = [*head.headings, *(cell.text for row in head.rows[head.first :] for cell in row)]
    measures = set(map(labels.measure_named, head.headings)) & MEASURES.keys() - {"premium"}
    return len(measures) > 1 or any(map(words.LINE.found_in, head.headings)) or any(map(labels.side_named, texts))


def read_extract(content: bytes | str, name: str = "", options: ExtractOptions = NO_ANSWERS) -> Extract:
    """Raises `Ambiguity` where the user must decide, or else `InputError`. A line with no name takes the file's."""
    remarks = Remarks()
    blocks, headings = read_sheets(content, options, remarks)
    lines: dict[str, list[Block]] = {}
    for block in blocks:
        lines.setdefault(folded(block.line), []).append(block)
    latest = _common_end(blocks)
    return Extract(
        lines=tuple(
            _line(own[0].line or PurePath(name).stem or "All claims", own, latest, options) for own in lines.values()
        ),
        as_at=last_day(latest) if blocks[0].dated else None,
        options=options.changed(valuation_date=None),
        headings=tuple(dict.fromkeys(headings)),
        inferences=remarks.inferences(),
        warnings=tuple(dict.fromkeys(remarks.warnings)),
    )


def reading_in(content: bytes | str, options: ExtractOptions, key: str, net: bool, measure: Quantity) -> Reading:
    """One triangle of the line with that `key`, with the cells that each of its amounts came from."""
    remarks = Remarks()
    blocks, _ = read_sheets(content, options, remarks)
    own, latest = [block for block in blocks if folded(block.line) == key], _common_end(blocks)
    block = completed(own, latest, remarks).get(("net" if net else "gross", measure)) if own else None
    if block is None:
        raise InputError("Read again today, the file does not hold this triangle.")
    return traceable(block, latest, options.grain, remarks)


def _line(name: str, blocks: Sequence[Block], latest: int, options: ExtractOptions) -> ExtractLine:
    try:
        return extract_line(name, blocks, latest, options.grain)
    except InputError as error:
        raise InputError(f"{name}: {error}") from error


def _common_end(blocks: Sequence[Block]) -> int:
    claims = [block for block in blocks if block.measure in ("paid", "incurred", "outstanding")]
    if not claims:
        raise InputError("The file holds no paid or incurred amounts.")
    last, first = max(claims, key=lambda block: block.ends), min(claims, key=lambda block: block.ends)
    if first.dated != last.dated:
        raise InputError(f"The origins have dates in {last.where()}, but are only numbered in {first.where()}.")
    if first.ends < last.ends:
        raise InputError(f"The lines end at different dates: {_ending(first)}, but {_ending(last)}.")
    return last.ends


def _ending(block: Block) -> str:
    when = in_words(last_day(block.ends)) if block.dated else f"month {block.ends - 12}"
    return f"the {block.described}{f' of {block.line}' if block.line else ''} ends at {when} ({block.where()})"
