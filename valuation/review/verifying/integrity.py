"""Is this what was signed? Every hash must match exactly."""

from collections.abc import Iterator
from typing import Any

from valuation.review import pack
from valuation.review.chain import first_break
from valuation.review.submission import Decision
from valuation.review.verifying.archive import Archive, Unreadable
from valuation.review.verifying.change import opening_hash
from valuation.review.verifying.kinds import submission_of


def faults(archive: Archive) -> list[str]:
    found: list[str] = []
    for check in (_names, _files, _run, _decisions, _opening, _trail):
        try:
            for fault in check(archive):
                found.append(fault)
        except Unreadable as why:
            found.append(str(why))
    return list(dict.fromkeys(found))


def _names(archive: Archive) -> Iterator[str]:
    yield from (f"{name} is missing." for name in pack.ALWAYS if name not in archive.names)
    yield from (f"{name} is in the zip {count} times." for name, count in archive.names.items() if count > 1)


def _files(archive: Archive) -> Iterator[str]:
    yield from _against(archive, archive.read(pack.MANIFEST, pack.Manifest).files, "the manifest", {pack.MANIFEST})


def _against(archive: Archive, hashes: dict[str, str], source: str, unlisted: set[str]) -> Iterator[str]:
    for name, expected in hashes.items():
        try:
            if archive.hash(name) != expected:
                yield f"{name} was changed: it does not match its hash in {source}."
        except Unreadable as why:
            yield str(why)
    added = (name for name in archive.names if name not in hashes and name not in unlisted)
    yield from (f"{name} was added: it is not in {source}." for name in added)


def _run(archive: Archive, folder: str = "") -> Iterator[str]:
    submission = submission_of(archive, folder)
    for name, signed in ((pack.INPUT, submission.input_hash), (pack.RESULT, submission.result_hash)):
        if archive.hash(folder + name) != signed:
            yield f"{folder}{name} was changed: it does not match its hash in {folder}{pack.SUBMISSION}."


def _decisions(archive: Archive, folder: str = "") -> Iterator[str]:
    submission, approvers, name = submission_of(archive, folder), set(), folder + pack.DECISIONS
    for decision in archive.read(name, list[Decision]):
        whose = f"{name}: the decision by {decision.by}"
        if decision.submission_hash != archive.hash(folder + pack.SUBMISSION):
            yield f"{whose} is not bound to this {pack.SUBMISSION}, but to {decision.submission_hash}."
        elif decision.verdict != "approved":
            yield f"{whose} says that the submission was {decision.verdict}."
        elif decision.by == submission.submitted_by:
            yield f"{whose} approves their own submission."
        else:
            approvers.add(decision.by)
    if len(approvers) < (needed := max(submission.approvals_needed, 1)):
        yield f"{name} has too few approvals of this submission: {len(approvers)} of {needed}."


def _opening(archive: Archive) -> Iterator[str]:
    if since := opening_hash(archive, submission_of(archive)):
        if archive.hash(name := pack.OPENING + pack.SUBMISSION) != since:
            yield f"{name} was changed: it does not match its hash in {pack.SUBMISSION}."
        yield from _run(archive, pack.OPENING)
        yield from _decisions(archive, pack.OPENING)


def _trail(archive: Archive) -> Iterator[str]:
    entries = archive.read(pack.TRAIL, list[dict[str, Any]])
    if broken := first_break(entries):
        yield f"{pack.TRAIL} is broken. {broken}"
        return
    sealed = (entries[-1]["after"] or {}).get("files") if entries and entries[-1]["action"] == pack.SEALED else None
    if isinstance(sealed, dict):
        yield from _against(archive, sealed, "the trail", {pack.MANIFEST, pack.TRAIL})
    else:
        yield f"{pack.TRAIL} is broken. It does not end with the making of this pack."
