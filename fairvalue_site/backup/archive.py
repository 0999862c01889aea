"""The backup file: one gzip stream of JSON lines, with the bytes of uploads and reports raw between them.

A header; for each table, its heading and its rows; an ending. gzip's checksum covers it all.
"""

import gzip
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import IO, Any

from pydantic import BaseModel, ValidationError

from valuation.errors import InputError

FORMAT = 1
PIECE = 8 * 1024 * 1024

_OPENING = b"Fairvalue backup, format "
_ENDING = "end"


class Header(BaseModel):
    release: str
    made_at: datetime
    migrations: list[tuple[str, str]]


class Heading(BaseModel):
    """`last_id` is the last that was given out, even if its row has since been deleted."""

    table: str
    columns: list[str]
    rows: int
    last_id: int


class Writer:
    def __init__(self, stream: gzip.GzipFile) -> None:
        self.raw = stream.write

    def line(self, value: Any) -> None:
        """Dates, times and UUIDs become their own text, which keeps every microsecond."""
        plain = value.model_dump() if isinstance(value, BaseModel) else value
        self.raw(json.dumps(plain, default=str, separators=(",", ":")).encode() + b"\n")


class Reader:
    def __init__(self, stream: gzip.GzipFile) -> None:
        self._stream = stream

    def line(self) -> Any:
        with _damage_named():
            return json.loads(self._stream.readline())

    def header(self) -> Header:
        with _damage_named():
            return Header.model_validate(self.line())

    def headings(self) -> Iterator[Heading]:
        while (line := self.line()) != _ENDING:
            with _damage_named():
                heading = Heading.model_validate(line)
            yield heading
        self.check_the_rest()

    def pieces(self, size: int) -> Iterator[bytes]:
        for start in range(0, size, PIECE):
            with _damage_named():
                piece = self._stream.read(min(PIECE, size - start))
            yield piece

    def check_the_rest(self) -> None:
        with _damage_named():
            while self._stream.read(PIECE):
                pass


@contextmanager
def writing(file: IO[bytes]) -> Iterator[Writer]:
    with gzip.GzipFile("", "wb", compresslevel=1, fileobj=file) as stream:
        stream.write(b"%s%d\n" % (_OPENING, FORMAT))
        writer = Writer(stream)
        yield writer
        writer.line(_ENDING)


@contextmanager
def reading(file: IO[bytes]) -> Iterator[Reader]:
    with gzip.GzipFile(fileobj=file, mode="rb") as stream:
        found, reader = _format_of(stream), Reader(stream)
        if found is None:
            raise InputError("This is not a Fairvalue backup, or its beginning is damaged.")
        try:
            if found > FORMAT:
                raise InputError(f"The backup has format {found}, of a later release. Upgrade Fairvalue to restore it.")
            yield reader
        except Exception:
            # The checksum comes last, and until then damage can look like any other fault.
            reader.check_the_rest()
            raise


def is_backup(file: IO[bytes]) -> bool:
    with gzip.GzipFile(fileobj=file, mode="rb") as stream:
        return _format_of(stream) is not None


def _format_of(stream: gzip.GzipFile) -> int | None:
    try:
        line = stream.readline(100)
        return int(line.removeprefix(_OPENING)) if line.startswith(_OPENING) else None
    except (gzip.BadGzipFile, EOFError, zlib.error, ValueError):
        return None


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except (gzip.BadGzipFile, EOFError, zlib.error, json.JSONDecodeError, UnicodeError, ValidationError) as error:
        raise InputError("The backup is damaged or cut off.") from error
