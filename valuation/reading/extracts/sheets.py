"""Every sheet of an extract into blocks: its long tables, or if it has none, its grids."""

from collections.abc import Sequence
from dataclasses import replace

from valuation.errors import Ambiguity, InputError
from valuation.formatting import listed
from valuation.reading.choosing import Candidate, candidates
from valuation.reading.extracts import labels
from valuation.reading.extracts.blocks import Block
from valuation.reading.extracts.grids import grid_blocks
from valuation.reading.extracts.options import ExtractOptions
from valuation.reading.extracts.table import ExtractTable
from valuation.reading.files.opening import open_file
from valuation.reading.records.columns import folded
from valuation.reading.records.ledger import Ledger
from valuation.reading.records.loading import load_table
from valuation.reading.results import Remarks


def read_sheets(content: bytes | str, options: ExtractOptions, remarks: Remarks) -> tuple[list[Block], list[str]]:
    """The blocks, and the headings of the columns that they stand under or are named by."""
    found = candidates(open_file(content, remarks), options)
    sound = [each for each in found if not each.fault]
    if not sound:
        raise found[0].fault or InputError("The file holds no amounts.")
    visible = [each for each in sound if not each.source.hidden] or sound
    tables = [each for each in visible if not each.grid]
    grids = [each for each in visible if each.grid and each.grid.plain] or visible
    by_sheet: list[tuple[str, Block]] = []
    headings: list[str] = []
    for each in tables:
        ledger = Ledger(load_table(each.source, lambda share: None), options, remarks)
        line = labels.line_in([], each.source.name) if len(tables) > 1 else ""
        blocks = ExtractTable(ledger, options, remarks).blocks()
        by_sheet += [(each.source.name, replace(block, line=block.line or line)) for block in blocks]
        headings += [column.name for column in ledger.table.columns]
    if not tables:
        by_sheet, headings = grid_blocks(grids, options, remarks), [name for each in grids for name in each.where]
    _refuse_two_sheets_of_one_triangle(by_sheet)
    if not options.sheet:
        _account_for_the_rest(found, {sheet for sheet, _ in by_sheet}, remarks)
    return [block for _, block in by_sheet], headings


def _refuse_two_sheets_of_one_triangle(by_sheet: Sequence[tuple[str, Block]]) -> None:
    """Last quarter's sheet beside this one's, or a copy, must not be added to it."""
    first_seen: dict[tuple[str, str, str], str] = {}
    for sheet, block in by_sheet:
        earlier = first_seen.setdefault((folded(block.line), block.side, block.measure), sheet)
        if earlier != sheet:
            raise Ambiguity(
                f"The sheets “{earlier}” and “{sheet}” both hold the {block.described}"
                f"{f' of {block.line}' if block.line else ''}. Which sheet is to be read?",
                "sheet",
                {name: name for name, _ in by_sheet},
                "Give --sheet NAME.",
            )


def _account_for_the_rest(found: Sequence[Candidate], read: set[str], remarks: Remarks) -> None:
    others = {each.source.name: each for each in found if each.source.name not in read}
    for name, each in others.items():
        if each.fault:
            remarks.warnings.append(f"The sheet “{name}” was passed over. {each.fault}")
        elif each.grid and each.grid.plain and not each.source.hidden:
            remarks.warnings.append(f"The sheet “{name}” was left out, though it holds a grid of figures.")
    if others:
        remarks.notes.append(f"Sheets that were not read: {listed([f'“{name}”' for name in others])}.")
