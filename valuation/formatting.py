"""The one way in which figures are written for people, on pages and in the terminal."""

from collections.abc import Sequence
from math import isclose
from typing import Literal

Kind = Literal["text", "count", "amount", "percent", "rate", "factor", "years"]

NO_VALUE = "–"

_PERCENT_DECIMALS = {"percent": 1, "rate": 2}
_DECIMALS = {"factor": 4, "years": 3}
_MOST = 6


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
    return number(value, decimals if kind == "amount" else _DECIMALS.get(kind, 0))


def as_given(value: float, kind: Kind, decimals: int = 0) -> str:
    """An input, with as many more decimals as it was given with, so that two that differ never look alike."""
    shown = 100 * value if kind in _PERCENT_DECIMALS else value
    usual = (_PERCENT_DECIMALS | _DECIMALS | {"amount": decimals}).get(kind, 0)
    places = next((each for each in range(usual, _MOST) if isclose(round(shown, each), shown, rel_tol=1e-12)), _MOST)
    return number(shown, places) + ("%" if kind in _PERCENT_DECIMALS else "")


def moved(before: float, now: float, decimals: int) -> str:
    """Such as "up 20 from 100"."""
    rise = round(now - before, decimals)
    change = f"{'up' if rise > 0 else 'down'} {number(abs(rise), decimals)}" if rise else "unchanged"
    return f"{change} from {number(before, decimals)}"


def decimals_for(total: float) -> int:
    """Enough decimals to tell apart the margins on a reserve of this size."""
    return 0 if abs(total) >= 10_000 or total == 0 else 1 if abs(total) >= 1_000 else 2


def difference(one: float | None, other: float | None) -> float | None:
    return None if one is None or other is None else one - other


def listed(items: Sequence[str], most: int = 6) -> str:
    """`a, b and c`, cut short where there are many."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)
