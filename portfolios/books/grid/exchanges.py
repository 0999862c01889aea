"""What the grid's script posts, and how a pasted text is answered."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import Field, ValidationError, field_validator

from portfolios.books.grid.sheets import Sheet
from valuation.documents import Document
from valuation.errors import Ambiguity, InputError, explain
from valuation.reading.errors import BadCells
from valuation.reading.options import ReadingOptions
from valuation.reading.pasted import read_pasted
from valuation.reading.results import Reading
from valuation.reading.triangles import read_triangle
from valuation.reserving.diagonal_doubts import diagonal_doubt
from valuation.reserving.triangle import Quantity, Triangle

Posted = TypeVar("Posted", bound=Document)
_Read = tuple[Reading, Mapping[tuple[int, int], str]]


class Save(Document):
    sheet: Sheet
    based_on: int = Field(ge=0)
    note: str = Field(default="", max_length=200)
    warnings: tuple[Annotated[str, Field(max_length=10_000)], ...] = Field(default=(), max_length=1000)
    diagonal_is_right: bool = False

    @field_validator("note")
    @classmethod
    def _storable(cls, note: str) -> str:
        if "\0" in note:
            raise InputError("The note holds a null character, which cannot be stored.")
        return note


class Paste(Document):
    """`answers` are the reading options that the user has chosen in reply to the reader's questions."""

    text: str
    answers: dict[str, str] = Field(default_factory=dict)


def posted(kind: type[Posted], body: bytes) -> Posted:
    try:
        return kind.model_validate_json(body)
    except ValidationError as error:
        raise InputError(explain(error)) from error


def diagonal_question(typed: Triangle, stored: Triangle | None) -> dict[str, Any] | None:
    """Not asked again of a diagonal that is already stored. The `sheet` is the one that the `remedy` gives."""
    doubt = diagonal_doubt(typed)
    if doubt is None or (stored and stored.as_at == typed.as_at and np.array_equal(stored.latest(), typed.latest())):
        return None
    return {"question": doubt.text, "remedy": doubt.remedy, "sheet": Sheet.of(doubt.corrected()).model_dump()}


def read_paste(paste: Paste, measure: Quantity) -> dict[str, Any]:
    """A bare `block` of cells, or a whole `sheet` where the text has headings."""
    options = ReadingOptions.checked(**paste.answers)
    pasted = read_pasted(paste.text, options)
    if not pasted.headed:
        return {"block": pasted.cells}
    read = _read_claims if measure in ("paid", "incurred") else _read_counts_or_premium
    reading, texts = read(paste.text, options, measure)
    sheet = Sheet.of(reading.triangle, texts)
    return {"sheet": sheet.model_dump(), "notes": reading.notes, "warnings": reading.warnings}


def _read_claims(text: str, options: ReadingOptions, measure: Quantity) -> _Read:
    reading, texts = _read(text, options)
    if reading.triangle.measure != measure:
        as_wanted, its_texts = _read(text, options.changed(measure=measure))
        # The reader warns when it is told to go against a heading, and then the grid asks.
        if as_wanted.warnings == reading.warnings:
            return as_wanted, its_texts
    return reading, texts


def _read_counts_or_premium(text: str, options: ReadingOptions, measure: Quantity) -> _Read:
    """The reader looks for claims, and asks before it reads a block that is headed as anything else."""
    try:
        reading, texts = _read_claims(text, options, "incurred")
        if reading.triangle.measure == "paid":
            return reading, texts
    except Ambiguity as doubt:
        if doubt.option != "cell_range" or len(doubt.choices) != 1:
            raise
        reading, texts = _read(text, options.answered(doubt.option, *doubt.choices))
    inferences = tuple(each for each in reading.inferences if each.option != "measure")
    return replace(reading, triangle=reading.triangle.changed(measure=measure), inferences=inferences), texts


def _read(text: str, options: ReadingOptions) -> _Read:
    try:
        return read_triangle(text, options), {}
    except BadCells as bad:
        return bad.reading, bad.cells
