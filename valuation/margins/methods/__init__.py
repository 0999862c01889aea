"""The margin methods, one to a file. A file that is put here is found by the engine, the pages and the command."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from typing import Any

from valuation.errors import InputError
from valuation.margins.method import Method
from valuation.plugins import subclasses_in

LEADING = ("straw_man", "cea", "sst")


@cache
def all_methods() -> dict[str, type[Method]]:
    found = subclasses_in(__name__, Method)
    return {method.key: method for method in sorted(found, key=lambda method: method.order)}


def default_methods() -> dict[str, Method]:
    return {key: method() for key, method in all_methods().items() if method.by_default}


def method_class(key: str) -> type[Method]:
    """A user's own version of a method has that method's key, a hyphen, and anything."""
    if (found := all_methods().get(key.partition("-")[0])) is None:
        raise InputError(f"There is no margin method called “{key}”.")
    return found


def in_order(methods: Mapping[str, Any], day: date | None = None) -> dict[str, Method]:
    """As their own types, with the rule that is in force on `day` ahead of the one that it replaces."""

    def place(key: str) -> tuple[float, str]:
        method = method_class(key)
        in_force = method.replaces and day and day >= method.in_force_from
        return (method_class(method.replaces).order - 0.5 if in_force else method.order), key

    return {key: method_class(key).model_validate(methods[key]) for key in sorted(methods, key=place)}
