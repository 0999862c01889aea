"""What the user is asked before a file is saved over a line's data."""

from collections.abc import Iterator, Mapping
from typing import Literal

from portfolios.imports.comparison import Comparison
from valuation.documents import Document
from valuation.errors import Ambiguity
from valuation.formatting import listed, number
from valuation.periods import in_words

OLDER, SCALE, CURRENCY = "older", "scale", "currency"
RESTATE, REPLACE, ACCEPT = "restate", "replace", "accept"

# A line's amounts do not move so far in a quarter, though a change of unit with some growth may fall short of 1,000.
_ANOTHER_UNIT = 100


class Confirmation(Document):
    code: Literal["older", "scale", "currency"]
    lines: tuple[str, ...]
    text: str
    choices: dict[str, str]


def confirmations(comparison: Comparison) -> list[Confirmation]:
    return [*_older(comparison), *_scale(comparison), *_currency(comparison)]


def require_confirmed(comparison: Comparison, confirmed: Mapping[str, str]) -> None:
    for each in confirmations(comparison):
        if confirmed.get(each.code) not in each.choices:
            raise Ambiguity(each.text, each.code, each.choices, "Nothing was saved.")


def _older(comparison: Comparison) -> Iterator[Confirmation]:
    older = [update for update in comparison.updates if update.is_older]
    if all(update.is_unchanged for update in older):
        return
    lines = dict.fromkeys(update.target.line for update in older if update.target.line)
    newer = max(each.as_at for line in lines for each in comparison.standing[line.pk].values() if each.as_at)
    day, names = in_words(older[0].triangle.as_at), [line.name for line in lines]
    choices = {
        RESTATE: f"Save it for valuations at {day} alone, and keep the later data",
        REPLACE: "Put it in place of the later data",
    }
    # A line has one currency, so an earlier date cannot be given another.
    if not comparison.new_currencies.keys().isdisjoint(lines):
        del choices[RESTATE]
    text = f"This file is at {day}, which is older than the data at {in_words(newer)} in {listed(names)}."
    yield Confirmation(code=OLDER, lines=tuple(names), text=text, choices=choices)


def _scale(comparison: Comparison) -> Iterator[Confirmation]:
    far = [update for update in comparison.changes if not 1 / _ANOTHER_UNIT < update.scale < _ANOTHER_UNIT]
    if not far:
        return
    first, names = far[0], list(dict.fromkeys(str(update.target) for update in far))
    size = f"{number(first.scale)} times" if first.scale > 1 else f"1/{number(1 / first.scale)} of"
    others = f" So it is with {listed(names[1:])}." if names[1:] else ""
    unit = comparison.draft.portfolio.get_unit_display().lower()
    text = (
        f"The {first.kind.words} amounts of {first.target} are {size} the last ones.{others} "
        f"The portfolio's amounts are in {unit}. If the file's are in another unit, correct the file."
    )
    yield Confirmation(code=SCALE, lines=tuple(names), text=text, choices={ACCEPT: "They are right: save them"})


def _currency(comparison: Comparison) -> Iterator[Confirmation]:
    if not (changed := comparison.new_currencies):
        return
    each = [f"{line} in {code}, not {line.money_currency}" for line, code in changed.items()]
    text = f"The file changes a currency. It has {listed(each)}."
    choice = "Change the currency, and leave out the line's triangles that are not in this file"
    yield Confirmation(code=CURRENCY, lines=tuple(map(str, changed)), text=text, choices={ACCEPT: choice})
