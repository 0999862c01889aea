"""The trail's entries, each chained by hashes to the one before it overall and the one before it in its portfolio."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from pydantic import JsonValue

from valuation.documents import Document, sha256


class Entry(Document):
    """`number` counts all entries from 1, and `place` those of the portfolio. Entries of no portfolio count as one.

    `by` is empty for what the application did by itself, and the first entry of a chain follows an empty hash.
    """

    number: int
    previous: str
    portfolio: int | None
    place: int
    previous_in_portfolio: str
    at: datetime
    by: str
    action: str
    subject: str
    before: dict[str, JsonValue] | None
    after: dict[str, JsonValue] | None

    @property
    def hash(self) -> str:
        return sha256(self.canonical_json())


@dataclass(frozen=True)
class Break:
    """`position` counts along the chain that was checked, from 1."""

    kind: Literal["changed", "removed", "inserted"]
    position: int
    message: str

    def __str__(self) -> str:
        return self.message


def first_break(entries: Iterable[Mapping[str, Any]], *, whole: bool = False) -> Break | None:
    """Check one portfolio's entries, or the `whole` trail: oldest first, each as JSON with its `hash`.

    Nothing in a chain shows that its newest entries were cut off: only a hash that was kept elsewhere does.
    """
    name = "Entry {}" if whole else "The portfolio's entry {}"
    last_hash = ""
    for position, given in enumerate(entries, 1):
        entry = _intact(given)
        if entry is None:
            stated = given.get("number" if whole else "place") if isinstance(given, Mapping) else None
            if not isinstance(stated, int) or stated <= position:
                return Break("changed", position, f"{name.format(position)} was changed: it does not match its hash.")
            return _removed(name, position, stated)
        stated, follows = (entry.number, entry.previous) if whole else (entry.place, entry.previous_in_portfolio)
        if stated > position:
            return _removed(name, position, stated)
        if stated < position:
            return Break("inserted", position, f"{name.format(stated)} comes twice: an entry was inserted.")
        if follows != last_hash:
            message = f"{name.format(position)} does not follow the one before it: one of them was changed or inserted."
            return Break("changed", position, message)
        last_hash = given["hash"]
    return None


def _intact(given: Mapping[str, Any]) -> Entry | None:
    if not isinstance(given, Mapping):
        return None
    try:
        entry = Entry.model_validate({key: value for key, value in given.items() if key != "hash"})
        return entry if entry.hash == given.get("hash") else None
    except ValueError:
        return None


def _removed(name: str, position: int, found: int) -> Break:
    return Break("removed", position, f"{name.format(position)} was removed: the next that is there is {found}.")
