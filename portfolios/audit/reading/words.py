"""An entry as people read it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from portfolios.audit.models import Entry

NOBODY = "Fairvalue"

_HASH = re.compile(r"[0-9a-f]{64}")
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
    before, after = dict(_leaves(entry.before or {})), dict(_leaves(entry.after or {}))
    return [
        Change(" › ".join(map(_label, path)), before.get(path, Shown()), after.get(path, Shown()))
        for path in after | before
    ]


def _leaves(facts: Mapping[str, Any], path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Shown]]:
    for key, value in facts.items():
        if isinstance(value, list) and any(isinstance(item, dict) for item in value):
            value = {str(place): item for place, item in enumerate(value, 1)}
        if isinstance(value, dict):
            yield from _leaves(value, (*path, key))
        else:
            yield (*path, key), Shown(_text(value))


def _label(key: str) -> str:
    """Names, such as a line's or a class of business, stay as they are."""
    return _LABELS.get(key) or (action_in_words(key) if _KEY.fullmatch(key) else key)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:z,.15g}".replace("-", "−")
    if value is None or value in ("", []):
        return "none"
    if isinstance(value, list):
        return "; ".join(f"({_text(item)})" if isinstance(item, list) else _text(item) for item in value)
    return str(value)
