"""The reader's way in for triangles: bytes → cells → the block → its layout → a triangle."""

from valuation.reading.assembly import assemble
from valuation.reading.block import find_block
from valuation.reading.decoding import decoded
from valuation.reading.delimited import text_sheet
from valuation.reading.frame import find_frame
from valuation.reading.grid import read_grid
from valuation.reading.options import NO_OPTIONS, ReadingOptions
from valuation.reading.results import Reading, Remarks

__all__ = ["Reading", "read_triangle"]


def read_triangle(content: bytes | str, options: ReadingOptions = NO_OPTIONS) -> Reading:
    """Raises `Ambiguity` where an option must decide, `BadCells` for text among the amounts, or else `InputError`."""
    remarks = Remarks()
    sheet = text_sheet(decoded(content, remarks))
    block = find_block(sheet, find_frame(sheet.rows), remarks)
    return assemble(read_grid(block, options, remarks, comma_separated=sheet.comma_separated), options, remarks)
