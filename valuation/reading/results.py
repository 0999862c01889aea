"""What a reading hands back, and the remarks that its layers gather on the way."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from valuation.reserving.triangle import Triangle


@dataclass(frozen=True)
class Reading:
    triangle: Triangle
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


@dataclass
class Remarks:
    """A note states an inference; a warning points to something that may make the figures wrong."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def listed(items: Sequence[str], most: int = 5) -> str:
    shown = [*items[:most], f"{len(items) - most} more"] if len(items) > most else list(items)
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)
