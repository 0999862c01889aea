"""Cells that keep their address, whatever kind of file they came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, Self

from valuation.errors import InputError
from valuation.periods import MOST_PERIODS

Value = str | float | date

MOST_LINES = 20 * MOST_PERIODS
MOST_CELLS = 3 * MOST_PERIODS**2
TOO_LARGE = f"The table is too large for a grid, which can have at most {MOST_PERIODS} origins and {MOST_PERIODS} ages."
UNCALCULATED = "=formula with no stored value"


def address(row: int, column: int) -> str:
    letters, number = "", column + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


class Cell(NamedTuple):
    """A blank cell holds the empty string. Rows and columns count from 0."""

    value: Value
    row: int
    column: int

    @property
    def text(self) -> str:
        return f"{self.value:.15g}" if isinstance(self.value, float) else str(self.value)

    @property
    def blank(self) -> bool:
        return self.value == ""

    @property
    def quoted(self) -> str:
        return "a formula with no stored value" if self.value == UNCALCULATED else f"“{self.text[:60]}”"

    @property
    def address(self) -> str:
        return address(self.row, self.column)


Line = Sequence[Cell]


@dataclass(frozen=True)
class Sheet:
    """A rectangle of cells. `notes` state what was inferred in splitting text into them."""

    rows: Sequence[Line]
    name: str = ""
    comma_separated: bool = False
    notes: Sequence[str] = ()

    @classmethod
    def of(cls, values: Sequence[Sequence[Value]], name: str = "", comma_separated: bool = False) -> Self:
        width = max(map(len, values), default=0)
        if width * len(values) > MOST_CELLS:
            raise InputError(TOO_LARGE)
        rows = [
            [Cell(line[column] if column < len(line) else "", row, column) for column in range(width)]
            for row, line in enumerate(values)
        ]
        return cls(rows, name, comma_separated)


def turned(lines: Sequence[Line]) -> list[Line]:
    return list(zip(*lines, strict=True))


def filled(line: Line) -> list[Cell]:
    return [cell for cell in line if cell.value != ""]
