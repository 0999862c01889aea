"""Warnings of choices that have outlived the date, the unit or the triangle for which they were made."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from portfolios.runs.models import LineChoices
from valuation.errors import InputError
from valuation.reserving.selections import Development, Selections, TypedFactor
from valuation.reserving.triangle import Triangle

# For each part of the choices: what of it holds for one date only, and where it is saved.
_PARTS = {
    "selections": ("Manual ultimates were", "Check them under Selections, and save."),
    "net_selections": ("Manual net ultimates were", "Check them under Selections, and save."),
    "capital": ("An amount of capital was", "Check it under the basis, and save."),
    "adjustments": ("Unearned exposure or an earned share was", "Check it under Adjustments, and save."),
}


def note_circumstances(stored: LineChoices, parts: Iterable[str]) -> None:
    """Of the parts that are being saved."""
    now = {part: {"money": stored.money, "shapes": _shapes(stored, part)} for part in parts if part in _PARTS}
    stored.made_for = stored.made_for | now


def doubts(stored: LineChoices) -> list[str]:
    in_use = {"selections": stored.has_triangles, "net_selections": stored.has_own_net_selections}
    return [doubt for part in _PARTS if in_use.get(part, True) for doubt in doubts_of(stored, part)]


def doubts_of(stored: LineChoices, part: str) -> Iterator[str]:
    dated, advice = _PARTS[part]
    if part in stored.unreviewed:
        yield f"{dated} carried over from another date. {advice}"
    if (then := stored.made_for.get(part)) is None:
        return
    money = stored.money
    if then["money"] != money and part in stored.choices.with_money():
        amounts = f"Amounts in the {part.replace('_', ' ')} were typed in {then['money']}"
        yield f"{amounts}, and the portfolio is now in {money}. {advice}"
    if (chosen := getattr(stored.choices, part)) != Selections() and then["shapes"]:
        for measure, shape in _shapes(stored, part).items():
            whose = f"net {measure}" if part == "net_selections" else measure
            if change := _change(whose, chosen.of(measure), then["shapes"].get(measure, shape), shape):
                yield f"{change}. Check under Selections, and save."


def _change(whose: str, development: Development, then: dict[str, int], now: dict[str, int]) -> str:
    if development != Development() and then["step"] != now["step"]:
        made = f"The {whose} selections were made for steps of {then['step']} months"
        return f"{made}, and the triangle's are now of {now['step']}"
    if isinstance(development.tail, TypedFactor) and then["last_age"] != now["last_age"]:
        typed = f"The {whose} tail was typed for the development after {then['last_age']} months"
        return f"{typed}, and the triangle now ends at {now['last_age']}"
    return ""


def _shapes(stored: LineChoices, part: str) -> dict[Any, dict[str, int]]:
    return {each.measure: {"step": each.step(), "last_age": each.ages[-1]} for each in _triangles(stored, part)}


def _triangles(stored: LineChoices, part: str) -> list[Triangle]:
    """A line with no triangle at this date has none, and calculating it says why."""
    if part.endswith("selections"):
        with suppress(InputError):
            return stored.triangles(net=part == "net_selections")
    return []
