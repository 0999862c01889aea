"""Every difference between two documents. It knows no field by name, so it also finds those that are added later."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

from valuation.documents import Document

T = TypeVar("T")


class Difference(NamedTuple):
    """`path` is the fields and keys that lead to it. What one side lacks is None."""

    path: tuple[str, ...]
    before: Any
    after: Any


def differences(before: Any, after: Any, skipped: Collection[str], path: tuple[str, ...] = ()) -> Iterator[Difference]:
    """`skipped` are dotted paths, such as `capital.ratio`, that the caller has dealt with."""
    dotted = ".".join(path)
    if dotted in skipped or before == after:
        return
    if (parts := _parts(before, after)) is None:
        if not any(each.startswith(f"{dotted}.") for each in skipped):
            yield Difference(path, before, after)
        return
    first, second = parts
    for key in first | second:
        yield from differences(first.get(key), second.get(key), skipped, (*path, str(key)))
    orders = tuple(key for key in first if key in second), tuple(key for key in second if key in first)
    if isinstance(before, tuple) and orders[0] != orders[1]:
        yield Difference((*path, "order"), *orders)


def by_name(named: Iterable[tuple[str, T]]) -> dict[str, T]:
    """The second of a name is "Name (2)"."""
    found, seen = {}, Counter[str]()
    for name, item in named:
        seen[name] += 1
        found[f"{name} ({seen[name]})" if seen[name] > 1 else name] = item
    return found


def _parts(before: Any, after: Any) -> tuple[dict[Any, Any], dict[Any, Any]] | None:
    """None for what is compared whole: single values, lists of them, and documents of two kinds."""
    if isinstance(before, Document) and isinstance(after, Document) and type(before) is not type(after):
        return None
    if isinstance(before, Document | Mapping) and isinstance(after, Document | Mapping):
        return dict(before), dict(after)
    if isinstance(before, tuple) and isinstance(after, tuple) and isinstance((before or after)[0], Document | tuple):
        return _items(before), _items(after)
    return None


def _items(items: tuple[Any, ...]) -> dict[str, Any]:
    """By name where they have one, so that taking out the first does not change all the others."""
    return by_name((getattr(item, "name", str(place)), item) for place, item in enumerate(items, 1))
