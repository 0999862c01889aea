"""The data folder, made ready before Django reads its settings."""

import argparse
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from fairvalue_site import environment, folders, secret_files
from valuation.errors import InputError


def add_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data-dir", metavar="DIR", help="where the database and the secret key are kept (or set FAIRVALUE_DATA_DIR)"
    )


def prepare(chosen: str | None) -> Path:
    """Point Django at the folder. Whatever this process then creates is private to its owner. Production has none."""
    if chosen:
        os.environ["FAIRVALUE_DATA_DIR"] = chosen
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fairvalue_site.settings")
    os.umask(0o077)
    folder = folders.data_folder()
    if environment.in_production():
        return folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # A folder that holds other things may be shared on purpose.
        if not any(folder.iterdir()):
            folder.chmod(0o700)
        secret_files.secret_key(folder)
    except OSError as error:
        cause = "It is a file" if folder.is_file() else error.strerror
        raise InputError(f"{folder} cannot be the data folder. {cause}. Choose another with --data-dir.") from error
    return folder


@contextmanager
def sole_server_of(folder: Path) -> Iterator[None]:
    """SQLite's lock works on every system, and ends with the process even if that is killed."""
    try:
        lock = sqlite3.connect(folder / "server.lock", timeout=0)
        lock.executescript("PRAGMA journal_mode=OFF; BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise InputError(
                f"Another server is using {folder}. Stop it, or choose another folder with --data-dir."
            ) from error
        raise InputError(f"{folder} cannot be the data folder: {error}. Choose another with --data-dir.") from error
    with closing(lock):
        yield
