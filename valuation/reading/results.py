"""What a reading hands back, and the remarks that its layers gather on the way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from valuation.documents import Document
from valuation.errors import InputError
from valuation.reading.options import ReadingOptions
from valuation.reading.tracing.provenance import Provenance
from valuation.reserving.triangle import Quantity, Triangle

Progress = Callable[[float], object]
Role = Literal["amount", "origin", "age", "exposure", "filter", "bad"]

EXCERPT_ROWS, EXCERPT_COLUMNS = 130, 130


class Inference(Document):
    """What the reader worked out, in words. Where an `option` overrules it, `value` is what the reader took."""

    text: str
    option: str = ""
    value: str = ""
    choices: dict[str, str] = {}


@lru_cache(maxsize=256)
def _inference(text: str, option: str, value: str, *choices: tuple[str, str]) -> Inference:
    """The triangles of one file mostly share their inferences."""
    return Inference(text=text, option=option, value=value, choices=dict(choices))


class Excerpt(Document):
    """The part of a sheet that a reading came from, as text, with the role of each cell that was used.

    Rows and columns count from 0 in the sheet. `rows_in_all` is the height of the whole, and so many rows are
    `skipped` after the first. `renumbered` has the rows as a spreadsheet numbers them, where that is otherwise.
    """

    sheet: str = ""
    first_row: int = 0
    first_column: int = 0
    texts: tuple[tuple[str, ...], ...] = ()
    roles: tuple[tuple[Role | None, ...], ...] = ()
    rows_in_all: int = 0
    skipped: int = 0
    of_a_grid: bool = False
    renumbered: tuple[int | None, ...] = ()

    @property
    def rows(self) -> list[int]:
        return [self.first_row + at + (self.skipped if at else 0) for at in range(len(self.texts))]

    @property
    def numbers(self) -> Sequence[int | None]:
        """Each row's number in a spreadsheet, or None where it has none that can be relied on."""
        return self.renumbered or [row + 1 for row in self.rows]


@dataclass(frozen=True)
class Reading:
    """`others` are the triangles in the columns that were asked for besides."""

    triangle: Triangle
    inferences: tuple[Inference, ...]
    warnings: tuple[str, ...]
    excerpt: Excerpt | None = None
    provenance: Provenance | None = field(default=None, compare=False, repr=False)
    others: Mapping[Quantity, Triangle] = field(default_factory=dict)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(inference.text for inference in self.inferences)


@dataclass(frozen=True)
class Segment:
    """One of the triangles in a file, or the reason why it cannot be read.

    `key` tells it from the others, and `options` read it alone. `line` is what the file calls its line of business.
    """

    key: dict[str, str]
    options: ReadingOptions
    outcome: Reading | InputError
    line: str = ""


@dataclass
class Remarks:
    """A note states an inference; a warning points to something that may make the figures wrong."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _controlled: dict[str, Inference] = field(default_factory=dict)
    _sure: set[str] = field(default_factory=set)

    @property
    def in_doubt(self) -> bool:
        return bool(self.warnings) or not self._sure.issuperset(self.notes)

    def infer(self, text: str, option: str, value: str, choices: Mapping[str, str], *, sure: bool = False) -> None:
        """Note an inference that an option can overrule. One that is `sure` is next to certain."""
        if sure:
            self._sure.add(text)
        self.notes.append(text)
        self._controlled[text] = _inference(text, option, value, *choices.items())

    def inferences(self) -> tuple[Inference, ...]:
        return tuple(self._controlled.get(text) or _inference(text, "", "") for text in dict.fromkeys(self.notes))

    def copy(self) -> "Remarks":
        return Remarks([*self.notes], [*self.warnings], {**self._controlled}, {*self._sure})
