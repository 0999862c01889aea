"""What must be known of a sheet before it is loaded.

Calamine lays out every cell up to the farthest one, and hands back errors and uncalculated formulas as blanks.
"""

from dataclasses import dataclass, field
from zipfile import ZipFile

from valuation.errors import InputError
from valuation.reading.files.cells import address

LOCKED = "The workbook is protected by a password. Save a copy without one."
MOST_UNPACKED = 2_000_000_000
MOST_FILLED = 30_000_000
MOST_EMPTY = 3_000_000
_ALWAYS_UNPACKED, _MOST_PACKING = 30_000_000, 60


@dataclass
class Survey:
    """`faults` holds the text to show for each error value and each formula that has no stored value."""

    name: str
    height: int = 0
    width: int = 0
    filled: int = 0
    faults: dict[tuple[int, int], str] = field(default_factory=dict)

    def note(self, row: int, column: int, cells: int = 1) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        self.filled += cells

    @property
    def empty(self) -> int:
        return self.height * self.width - self.filled


def refuse_sprawl(*surveys: Survey) -> None:
    """Refuse sheets, to be loaded together, that would fill the memory."""
    filled = sum(survey.filled for survey in surveys)
    if filled > MOST_FILLED:
        raise InputError(f"The workbook is too large: the limit is {MOST_FILLED:,} cells. Save the sheet as CSV.")
    if sum(survey.empty for survey in surveys) > max(MOST_EMPTY, 3 * filled):
        worst = max(surveys, key=lambda survey: survey.empty)
        raise InputError(
            f"The sheet “{worst.name}” is too large: it reaches {address(worst.height - 1, worst.width - 1)}, though "
            "nearly all of it is empty. Delete the far-off cells, or copy the table to a new workbook."
        )


def refuse_inflation(unpacked: int, packed: int) -> None:
    if unpacked > min(MOST_UNPACKED, max(_ALWAYS_UNPACKED, _MOST_PACKING * packed)):
        raise InputError(
            f"The workbook is too large: its {packed / 1e6:,.1f} MB unpack to {unpacked / 1e6:,.0f} MB or more. "
            "Copy the table to a new workbook, or save it as CSV."
        )


def packed_size(archive: ZipFile) -> int:
    return sum(part.compress_size for part in archive.infolist())
