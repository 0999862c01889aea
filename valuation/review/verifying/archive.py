"""A zip that claims to be a pack. Nothing in it is trusted, and nothing is written to disk."""

import hashlib
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import IO, Any

from pydantic import TypeAdapter, ValidationError

from valuation.errors import InputError, explain
from valuation.review import pack

_MOST_DOCUMENT_BYTES = 250_000_000
_CHUNK = 2**20
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, RuntimeError)


class Unreadable(Exception):
    """A file of the pack that is missing, damaged or not what its name says. The message names it."""


class Archive:
    def __init__(self, file: IO[bytes]) -> None:
        try:
            self._zip = zipfile.ZipFile(file)
        except _DAMAGE as error:
            raise InputError("This is not an audit pack: it is not a zip, or it was cut short.") from error
        members = self._zip.infolist()
        pack.require_within_limits(member.file_size for member in members)
        # Tools that zip a folder again add an empty member for each folder in it.
        self.names = Counter(each.filename for each in members if each.file_size or not each.filename.endswith("/"))
        if not {pack.SUBMISSION, pack.DECISIONS, pack.TRAIL} & set(self.names):
            raise InputError(f"This is not an audit pack: it has no {pack.SUBMISSION} at its top level.")
        self.hash = cache(self._hash)

    def _hash(self, name: str) -> str:
        digest = hashlib.sha256()
        for chunk in self._chunks(name):
            digest.update(chunk)
        return digest.hexdigest()

    def read(self, name: str, kind: Any) -> Any:
        """The JSON in a file, as this type."""
        if name in self.names and self._zip.getinfo(name).file_size > _MOST_DOCUMENT_BYTES:
            raise Unreadable(f"{name} is too large: the limit is {_MOST_DOCUMENT_BYTES // 10**6} MB.")
        try:
            return TypeAdapter(kind).validate_json(b"".join(self._chunks(name)))
        except ValidationError as error:
            raise Unreadable(f"{name} cannot be read. {explain(error).removeprefix(': ')}") from error

    def _chunks(self, name: str) -> Iterator[bytes]:
        if name not in self.names:
            raise Unreadable(f"{name} is missing.")
        # Python unpacks the other kinds of compression with no regard to the size that the zip states.
        if self._zip.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Unreadable(f"{name} was changed: it is compressed in another way than a pack's files are.")
        try:
            with self._zip.open(name) as member:
                while chunk := member.read(_CHUNK):
                    yield chunk
        except _DAMAGE as error:
            raise Unreadable(f"{name} was changed or damaged: it cannot be unpacked.") from error
