"""Reading the words and the files that the command is given."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from datetime import date
from pathlib import Path
from typing import TypeVar

from valuation.errors import InputError
from valuation.reading.files.decoding import MOST_BYTES
from valuation.reading.typed import typed_rate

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


def pairs(flag: str, texts: Sequence[str], form: str, if_twice: str = "") -> dict[str, str]:
    """The values of an option that is repeated, each as NAME=VALUE."""
    found: dict[str, str] = {}
    for text in texts:
        name, sign, value = (part.strip() for part in text.partition("="))
        if not (name and sign):
            raise InputError(f"{flag}: “{text}” must be written as {form}.")
        if found.setdefault(name, value) != value:
            raise InputError(
                f"{flag}: {form.partition('=')[0].lower()} “{name}” is given two values. {if_twice}".strip()
            )
    return found


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError as error:
        raise InputError(f"“{text}” is not a date. Write it as YYYY-MM-DD.") from error


def rate_of(text: str, largest_bare: float = 1) -> float:
    """A bare `4` is refused: as a decimal it is 400%, which nobody means."""
    rate = typed_rate(text)
    if rate > largest_bare and "%" not in text:
        raise InputError(f"{text} would be {rate:.0%}. Write {text}% or {rate / 100:g}, or {rate:.0%} if you mean it.")
    return rate


def content_of(file: str) -> bytes:
    """`-` is standard input. One byte past the limit is enough for the reader to refuse a file."""
    try:
        with nullcontext(sys.stdin.buffer) if file == "-" else Path(file).open("rb") as stream:
            return stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"The file cannot be opened: {error.strerror}.") from error
