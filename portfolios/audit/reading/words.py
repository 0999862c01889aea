"""An entry as people read it."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from portfolios.audit.models import Entry
from portfolios.audit.reading import stored
from valuation.formatting import number
from valuation.periods import in_words

NOBODY = "Fairvalue"

_HASH = re.compile(r"[0-9a-f]{64}")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DATES = ("as_at", "date", "valuation_date")
_KEY = re.compile(r"[a-z][a-z_ ]*")
_LABELS = {
    "business_class": "Class of business",
    "company": "Reference company",
    "curve": "Yield curve",
    "interest": "Yield curve",
    "is_active": "Active",
    "is_superuser": "Administrator",
    "latest_diagonal": "Total of the latest diagonal",
    "leading": "Leading methods",
    "rationale": "Actuary's rationale",
}


@dataclass(frozen=True)
class Shown:
    text: str = ""

    @property
    def is_hash(self) -> bool:
        return bool(_HASH.fullmatch(self.text))


@dataclass(frozen=True)
class Change:
    label: str
    before: Shown
    after: Shown


def action_in_words(action: str) -> str:
    return re.sub(r"[._]", " ", action).capitalize()


def changes_in(entry: Entry) -> list[Change]:
    facts = entry.after or {}
    before, after = dict(_leaves(entry.before or {})), dict(_leaves(facts | stored.submission_facts(entry) | facts))
    return [
        Change(" › ".join(map(_label, path)), before.get(path, Shown()), after.get(path, Shown()))
        for path in after | before
    ]


def cells_changed(entry: Entry) -> list[Change]:
    before, after = stored.cells(entry)
    pairs = ((label, before.get(label), after.get(label)) for label in after | before)
    return [Change(label, Shown(_text(old)), Shown(_text(new))) for label, old, new in pairs if _differ(old, new)]


def _differ(old: Any, new: Any) -> bool:
    """Summing increments in another order moves a total by its last digits, which is no change."""
    if isinstance(old, float) and isinstance(new, float):
        return not math.isclose(old, new, rel_tol=1e-12)
    return old != new


def _leaves(facts: Mapping[str, Any], path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Shown]]:
    for key, value in facts.items():
        if isinstance(value, list) and any(isinstance(item, dict) for item in value):
            value = {str(place): item for place, item in enumerate(value, 1)}
        if isinstance(value, dict):
            yield from _leaves(value, (*path, key))
        else:
            yield (*path, key), Shown(_day(value) if key in _DATES else _text(value))


def _label(key: str) -> str:
    """Names, such as a line's or a class of business, stay as they are."""
    return _LABELS.get(key) or (action_in_words(key) if _KEY.fullmatch(key) else key)


def _day(value: Any) -> str:
    return in_words(date.fromisoformat(value)) if _DATE.fullmatch(str(value)) else _text(value)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        calculated = abs(value) >= 1000 and round(value, 4) != value
        return number(value, 2) if calculated else f"{value:z,.15g}".replace("-", "−")
    if value is None or value in ("", []):
        return "none"
    if isinstance(value, list):
        return "; ".join(f"({_text(item)})" if isinstance(item, list) else _text(item) for item in value)
    return str(value)
