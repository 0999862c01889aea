"""The one way in which figures are written for people, on pages and in the terminal."""

from typing import Literal

Kind = Literal["text", "count", "amount", "percent", "rate", "factor"]

NO_VALUE = "–"

_PERCENT_DECIMALS = {"percent": 1, "rate": 2}


def number(value: float | None, decimals: int = 0) -> str:
    return NO_VALUE if value is None else f"{value:z,.{decimals}f}".replace("-", "−")


def percent(value: float | None, decimals: int = 1) -> str:
    return NO_VALUE if value is None else number(100 * value, decimals) + "%"


def figure(value: float | str | None, kind: Kind, decimals: int = 0) -> str:
    """`decimals` applies to amounts; every other kind has its own."""
    if isinstance(value, str):
        return value
    if kind in _PERCENT_DECIMALS:
        return percent(value, _PERCENT_DECIMALS[kind])
    return number(value, {"amount": decimals, "factor": 4}.get(kind, 0))


def decimals_for(total: float) -> int:
    """Enough decimals to tell apart the margins on a reserve of this size."""
    return 0 if abs(total) >= 10_000 or total == 0 else 1 if abs(total) >= 1_000 else 2
