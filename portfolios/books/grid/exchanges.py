"""What the grid's script posts, and how a pasted text is answered."""

from typing import Annotated, Any, TypeVar

from pydantic import Field, ValidationError

from portfolios.books.grid.sheets import Sheet
from valuation.documents import Document
from valuation.errors import InputError, explain
from valuation.reading.errors import BadCells
from valuation.reading.options import ReadingOptions
from valuation.reading.pasted import read_pasted
from valuation.reading.triangles import read_triangle

Posted = TypeVar("Posted", bound=Document)


class Save(Document):
    sheet: Sheet
    based_on: int = Field(ge=0)
    note: str = Field(default="", max_length=200)
    warnings: tuple[Annotated[str, Field(max_length=10_000)], ...] = Field(default=(), max_length=1000)


class Paste(Document):
    """`answers` are the reading options that the user has chosen in reply to the reader's questions."""

    text: str
    answers: dict[str, str] = Field(default_factory=dict)


def posted(kind: type[Posted], body: bytes) -> Posted:
    try:
        return kind.model_validate_json(body)
    except ValidationError as error:
        raise InputError(explain(error)) from error


def read_paste(paste: Paste) -> dict[str, Any]:
    """A bare `block` of cells, or a whole `sheet` where the text has headings."""
    options = ReadingOptions.checked(**paste.answers)
    pasted = read_pasted(paste.text, options)
    if not pasted.headed:
        return {"block": pasted.cells}
    try:
        reading, texts = read_triangle(paste.text, options), None
    except BadCells as bad:
        reading, texts = bad.reading, bad.cells
    sheet = Sheet.of(reading.triangle, texts)
    return {"sheet": sheet.model_dump(), "notes": reading.notes, "warnings": reading.warnings}
