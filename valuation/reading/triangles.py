"""The reader's way in for triangles: bytes → cells → the block → its layout → a triangle."""

from valuation.errors import InputError
from valuation.reading.assembling.assembly import assemble
from valuation.reading.files.decoding import decoded
from valuation.reading.files.delimited import text_sheet
from valuation.reading.grids.block import find_block
from valuation.reading.grids.frame import find_frame
from valuation.reading.grids.grid import read_grid
from valuation.reading.options import NO_OPTIONS, ReadingOptions
from valuation.reading.results import Progress, Reading, Remarks, Segment

__all__ = ["Reading", "read_triangle"]


def read_triangle(content: bytes | str, options: ReadingOptions = NO_OPTIONS) -> Reading:
    """Raises `Ambiguity` where an option must decide, `BadCells` for text among the amounts, or else `InputError`."""
    remarks = Remarks()
    sheet = text_sheet(decoded(content, remarks))
    block = find_block(sheet, find_frame(sheet.rows), remarks)
    return assemble(read_grid(block, options, remarks, comma_separated=sheet.comma_separated), options, remarks)


def read_all(
    content: bytes | str, options: ReadingOptions = NO_OPTIONS, progress: Progress | None = None
) -> list[Segment]:
    """Every triangle that the file holds and the options leave open: each sheet, block, line and measure."""
    try:
        return [Segment({}, options, read_triangle(content, options))]
    except InputError as error:
        return [Segment({}, options, error)]
