"""Verifying an audit pack. Integrity and re-performance are different questions, and each gets its own answer."""

from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Any, Literal

from valuation.errors import InputError
from valuation.review import pack
from valuation.review.submission import AnySubmission
from valuation.review.verifying import change, integrity
from valuation.review.verifying.archive import Archive, Unreadable
from valuation.review.verifying.kinds import kind_of, submission_of
from valuation.review.verifying.standing import Superseded, superseded_in
from valuation.version import ENGINE_VERSION


@dataclass(frozen=True)
class Finding:
    outcome: Literal["holds", "fails", "other engine version"]
    remarks: list[str]


@dataclass
class Verification:
    """What the pack says of itself is absent where it cannot be read; `integrity` then says why."""

    integrity: Finding
    reperformance: Finding
    submission_hash: str = ""
    submission: AnySubmission | None = None
    last_entry: dict[str, Any] | None = None
    superseded: Superseded | None = None
    opening_superseded: Superseded | None = None

    @property
    def holds(self) -> bool:
        return self.integrity.outcome == self.reperformance.outcome == "holds"


def verify(file: IO[bytes]) -> Verification:
    """Raises `InputError` for a file that is no pack."""
    archive = Archive(file)
    found = Verification(_finding(integrity.faults(archive)), _reperformance(archive))
    with suppress(Unreadable):
        found.submission_hash = archive.hash(pack.SUBMISSION)
        found.submission = submission_of(archive)
    if found.submission and found.integrity.outcome == "holds":
        trail = archive.read(pack.TRAIL, list[dict[str, Any]])
        found.last_entry, found.superseded = trail[-1], superseded_in(trail, found.submission.number)
        if change.opening_hash(archive, found.submission):
            found.opening_superseded = superseded_in(trail, submission_of(archive, pack.OPENING).number)
    return found


def _finding(faults: list[str]) -> Finding:
    return Finding("fails" if faults else "holds", faults)


def _reperformance(archive: Archive) -> Finding:
    version = None
    try:
        version = archive.read(pack.RESULT, dict[str, Any]).get("engine_version")
        faults = _recalculated(archive)
    except Unreadable as why:
        faults = [str(why)]
    if not isinstance(version, str) or version == ENGINE_VERSION:
        return _finding(faults)
    advice = f"The result is from engine {version}, and this is {ENGINE_VERSION}. Verify it with Fairvalue {version}."
    return Finding("other engine version", [advice, *(faults or ["This engine gives the same figures."])])


def _recalculated(archive: Archive) -> list[str]:
    kind = kind_of(archive)
    inputs, stored = archive.read(pack.INPUT, kind.inputs), archive.read(pack.RESULT, kind.result)
    try:
        again = kind.value(inputs)
    except InputError as error:
        return [f"{pack.INPUT} gives no result. {error}"]
    differences = [f"{pack.RESULT}: {each}" for each in kind.comparison(inputs, again).differences(stored)]
    try:
        submission = submission_of(archive)
    except Unreadable as why:
        return [str(why), *differences]
    # A stored distribution that differs may be no distribution at all, so nothing is calculated from it.
    basis = again if differences else stored
    unbooked = list(kind.booking_faults(submission, inputs, basis))
    if not (differences or unbooked):
        unbooked = list(change.faults(archive, submission, inputs, stored))
    return [*differences, *(f"{pack.SUBMISSION}: {each}" for each in unbooked)]
