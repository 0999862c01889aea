"""The audit pack: a zip of what was signed, with a manifest of hashes."""

import hashlib
import io
import json
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any, Literal

from valuation.documents import Document
from valuation.errors import InputError

INPUT, RESULT, SUBMISSION = "input.json", "result.json", "submission.json"
DECISIONS, TRAIL, SOURCES, MANIFEST = "decisions.json", "trail.json", "uploads.json", "manifest.json"
PDF, WORKBOOK = "report.pdf", "workbook.xlsx"
ALWAYS = (INPUT, RESULT, SUBMISSION, DECISIONS, TRAIL, SOURCES, PDF, WORKBOOK)

# In a superseded submission's pack, for whoever unpacks it. Verifying reads the trail instead.
NOTICE = "SUPERSEDED.txt"

# The folder with the four signed documents of the submission from which the analysis of change opens.
OPENING = "opening/"

# The action of a pack's last entry in the trail, whose `after` holds the hashes of the pack's other files.
SEALED = "report.packed"

# The action of the entry that says that a later submission has taken one's place.
SUPERSEDED = "submission.superseded"

MOST_BYTES, MOST_FILES = 900_000_000, 10_000


class Manifest(Document):
    """The SHA-256 of every other file, by its name."""

    format_version: Literal[1] = 1
    files: dict[str, str]


class Packer:
    """Packs the files first and the trail last, so that the trail can hold the files' `hashes`."""

    def __init__(self, files: Mapping[str, bytes], made_at: datetime) -> None:
        self._zip, self._made_at, self._sizes = io.BytesIO(), made_at, list[int]()
        self.hashes: dict[str, str] = {}
        self._add(files)

    def closed_with(self, trail: Sequence[Mapping[str, Any]]) -> bytes:
        self._add({TRAIL: as_json(trail)})
        self._add({MANIFEST: as_json(Manifest(files=self.hashes).model_dump())})
        return self._zip.getvalue()

    def _add(self, files: Mapping[str, bytes]) -> None:
        self._sizes += map(len, files.values())
        require_within_limits(self._sizes)
        with zipfile.ZipFile(self._zip, "a") as archive:
            for name, content in files.items():
                member = zipfile.ZipInfo(name, self._made_at.timetuple()[:6])
                member.external_attr = 0o100644 << 16
                archive.writestr(member, content, zipfile.ZIP_DEFLATED)
        self.hashes = self.hashes | {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}


def require_within_limits(sizes: Iterable[int]) -> None:
    sizes = list(sizes)
    if len(sizes) > MOST_FILES or sum(sizes) > MOST_BYTES:
        raise InputError(
            f"An audit pack unpacks to at most {MOST_BYTES // 10**6} MB in {MOST_FILES:,} files. "
            f"This would be {sum(sizes) // 10**6:,} MB in {len(sizes):,}."
        )


def as_json(content: Any) -> bytes:
    return json.dumps(content, indent=1, ensure_ascii=False).encode()


def upload_name(place: int, given: str) -> str:
    return f"uploads/{place:02}-{_safe(given)}"


def scenario_name(place: int, given: str) -> str:
    return f"scenarios/{place:02}-{_safe(given)}.json"


def _safe(given: str) -> str:
    """A name that is safe to unpack on any system, and that keeps the extension."""
    plain = re.sub(r"\.{2,}", ".", re.sub(r"[^\w.-]+", "_", given)).strip("._")
    return plain[-60:] or "file"
