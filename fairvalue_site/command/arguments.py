"""Reading the words and the files that the command is given."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import TypeVar

from valuation.errors import InputError

T = TypeVar("T")


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put the option or the file in front of whatever is refused."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def option(flag: str, text: str | None, read: Callable[[str], T]) -> T | None:
    with naming(flag):
        return None if text is None else read(text)


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError as error:
        raise InputError(f"“{text}” is not a date. Write it as YYYY-MM-DD.") from error


def content_of(file: str) -> bytes:
    """`-` is standard input."""
    try:
        return sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
    except OSError as error:
        raise InputError(f"The file cannot be opened: {error.strerror}.") from error
