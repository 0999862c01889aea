"""Every grid on a sheet, each ready to be read or with the reason why it cannot be."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from valuation.errors import InputError
from valuation.periods import MOST_PERIODS
from valuation.reading.assembling.assembly import assemble
from valuation.reading.assembling.footnotes import with_footnotes
from valuation.reading.errors import BadCells, not_a_number
from valuation.reading.files.cells import TOO_LARGE, UNCALCULATED, Cell, Line, Sheet, filled
from valuation.reading.grids.block import Block, find_block, headings_in
from valuation.reading.grids.excerpts import excerpt
from valuation.reading.grids.frame import heading_axis
from valuation.reading.grids.grid import read_grid
from valuation.reading.grids.ranges import block_at, parsed_range
from valuation.reading.grids.regions import regions
from valuation.reading.grids.relabelling import relabelled
from valuation.reading.grids.stacks import Piece, is_staircase, pieces
from valuation.reading.grids.titles import other_than_claims, telling, titles_among
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Reading, Remarks
from valuation.reading.values.numbers import is_number

_ROWS_MEASURED, _MARGINS = 20, 5


@dataclass(frozen=True)
class Grid:
    """`headings` come nearest first. It is `plain` if it has a triangle's labels or shape."""

    sheet: Sheet
    block: Block | InputError
    cell_range: str
    headings: Sequence[str]
    plain: bool = True
    where: dict[str, str] = field(default_factory=dict)
    remarks: Remarks = field(default_factory=Remarks)
    footnotes: Line = ()

    @property
    def said(self) -> list[str]:
        return self._said(Remarks())

    def _said(self, remarks: Remarks) -> list[str]:
        return with_footnotes(telling([*self.headings, self.sheet.name]), self.footnotes, remarks)

    @property
    def not_claims(self) -> str:
        amounts = self.block.amounts if isinstance(self.block, Block) else []
        return other_than_claims([*self.headings, self.sheet.name], amounts)

    def read(self, options: ReadingOptions, remarks: Remarks) -> Reading:
        if isinstance(self.block, InputError):
            raise self.block
        remarks.notes += [*self.sheet.notes, *self.remarks.notes]
        remarks.warnings += self.remarks.warnings
        block = replace(self.block, headings=self._said(remarks))
        seen, block = read_grid(block, options, remarks, comma_separated=self.sheet.comma_separated)
        try:
            return replace(assemble(seen, options, remarks), excerpt=excerpt(self.sheet, block))
        except BadCells as bad:
            bad.reading = replace(bad.reading, excerpt=excerpt(self.sheet, block, bad.sources))
            raise


def find_grids(sheet: Sheet, cell_range: str | None) -> list[Grid]:
    if not cell_range:
        _refuse_too_wide(sheet.rows[:_ROWS_MEASURED])
    rows = relabelled(sheet.rows)
    grids = [_grid(sheet, piece) for region in regions(rows) for piece in pieces(region)]
    banner = titles_among(grids[0].headings)
    for at, grid in enumerate(grids[1:], 1):
        # The first block has as many titles of its own as the others. Any above those speak for the whole sheet.
        if (own := len(titles_among(grid.headings))) and not grid.where:
            grids[at] = replace(grid, headings=[*grid.headings, *banner[own:]])
    if not any(grid.footnotes for grid in grids[:-1]):
        grids = [replace(grid, footnotes=grids[-1].footnotes) for grid in grids]
    return [_pointed_to(sheet, rows, cell_range, grids)] if cell_range else grids


def _refuse_too_wide(rows: Sequence[Line]) -> None:
    """A first look, so that a huge grid is refused before it is searched."""
    for row in rows:
        labels = heading_axis(row) if len(row) > MOST_PERIODS else None
        unbroken = max((len(list(run)) for figures, run in groupby(row, is_number) if figures), default=0)
        if unbroken > MOST_PERIODS + _MARGINS or (labels and len({cell.text for cell in labels.cells}) > MOST_PERIODS):
            raise InputError(TOO_LARGE)


def _span(first: Cell, last: Cell) -> str:
    return f"{first.address}:{last.address}"


def _grid(sheet: Sheet, piece: Piece) -> Grid:
    rows, frame, remarks = piece.rows, piece.frame, Remarks()
    names = list(piece.where.values())
    labelled = bool(frame.top and frame.side)
    try:
        block = find_block(rows, frame, remarks)
    except InputError as error:
        body = rows[frame.first_row :]
        figures = [cell for row in body for cell in row[frame.side_column + 1 :] if is_number(cell)]
        formula = next((cell for row in rows for cell in row if cell.value == UNCALCULATED), None)
        corner = figures and Cell("", figures[-1].row, max(cell.column for cell in figures))
        return Grid(
            sheet,
            InputError(not_a_number(formula)) if formula else error,
            _span(figures[0], corner) if corner else "",
            [*names, *headings_in(rows[: frame.first_row], None)],
            plain=labelled and bool(figures or formula),
            where=piece.where,
        )
    wide = min(len(block.amounts), len(block.amounts[0])) > 1
    plain = (labelled and len(filled(block.top.cells if block.top else ())) > 1) or (
        wide and is_staircase(block.amounts)
    )
    span = _span(block.amounts[0][0], block.amounts[-1][-1])
    return Grid(sheet, block, span, [*names, *block.headings], plain, piece.where, remarks, block.footnotes)


def _pointed_to(sheet: Sheet, rows: Sequence[Line], text: str, grids: Sequence[Grid]) -> Grid:
    down, along = parsed_range(text)
    found = {parsed_range(grid.cell_range): grid for grid in grids if grid.cell_range and isinstance(grid.block, Block)}
    if (down, along) in found:
        return found[down, along]
    block = block_at(rows, text)
    grid = Grid(sheet, block, text, block.headings)
    for (its_rows, its_columns), whole in found.items():
        if whole.plain and down.start in its_rows and along.start in its_columns:
            grid = replace(grid, headings=whole.headings, footnotes=whole.footnotes)
            if (
                its_rows[0] < down[0]
                or its_rows[-1] > down[-1]
                or its_columns[0] < along[0]
                or its_columns[-1] > along[-1]
            ):
                grid.remarks.warnings.append(f"The range {text} is only part of the block at {whole.cell_range}.")
    return grid
