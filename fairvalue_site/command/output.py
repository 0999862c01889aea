"""JSON for programs and tables for people."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from pydantic_core import to_json

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def print_json(document: Any) -> None:
    print(to_json(document, ensure_ascii=True).decode())


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """The first column to the left and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *rest in rows:
        figures = (cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True))
        print(printable("  ".join((first.ljust(widths[0]), *figures)).rstrip()))
    print()


def print_remarks(kind: str, remarks: Iterable[str]) -> None:
    for remark in remarks:
        print(printable(f"{kind}: {remark}"))


def printable(text: str) -> str:
    """A file's text must not be able to steer the terminal."""
    return _CONTROL_CHARACTERS.sub(" ", text)
