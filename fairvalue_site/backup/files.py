"""Where a backup goes and comes from. The name `-` is standard output or input."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO

from django.core.management import CommandError
from django.db import DatabaseError

from fairvalue_site.backup import archive
from valuation.errors import InputError


@contextmanager
def destination(name: str) -> Iterator[IO[bytes]]:
    """A file is private, and takes its name only once it is whole and on the disk."""
    if name == "-":
        yield _redirected(sys.stdout.buffer)
        sys.stdout.buffer.flush()
        return
    path = Path(name)
    if path.exists() and not _replaceable(path):
        raise InputError(f"{path} exists and is not a backup. Choose another name.")
    with NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.", delete=False) as file:
        try:
            yield file
            file.flush()
            os.fsync(file.fileno())
            file.close()
            Path(file.name).replace(path)
        finally:
            Path(file.name).unlink(missing_ok=True)


@contextmanager
def source(name: str) -> Iterator[IO[bytes]]:
    if name == "-":
        yield _redirected(sys.stdin.buffer)
        return
    with Path(name).open("rb") as file:
        yield file


@contextmanager
def faults_in_words(name: str, outcome: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise CommandError(f"{error} {outcome}") from error
    except OSError as error:
        raise CommandError(f"{name}: {error.strerror}. {outcome}") from error
    except DatabaseError as error:
        raise CommandError(f"The database failed: {str(error).strip()}. {outcome}") from error


def _replaceable(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return path.stat().st_size == 0 or archive.is_backup(file)


def _redirected(stream: IO[bytes]) -> IO[bytes]:
    if stream.isatty():
        raise InputError(
            "A backup cannot pass through a terminal. Name a file, or redirect it; in a container, use -T."
        )
    return stream
