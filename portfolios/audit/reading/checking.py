"""Whether the stored runs, submissions and decisions are still what their hashes and the audit trail say."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection
from pydantic import ValidationError

from portfolios.audit.models import Entry
from portfolios.review.models import Decision, Submission, Verdict
from portfolios.runs.models import Run
from valuation.documents import sha256

_RUN_ACTIONS = ("run.requested", "run.finished", "run.failed", "run.cancelled")


@contextmanager
def snapshot() -> Iterator[None]:
    """Reads the database as at one moment. `atomic` would keep writers waiting on SQLite."""
    if connection.in_atomic_block:
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def faults() -> Iterator[str]:
    yield from _run_faults()
    yield from _submission_faults()
    yield from _decision_faults()


def _run_faults() -> Iterator[str]:
    newest = {(entry.portfolio, after["number"]): after for entry, after in _recorded(*_RUN_ACTIONS)}
    for run in Run.objects.select_related("portfolio").order_by("pk").iterator(chunk_size=5):
        name, recorded = f"{run} of “{run.portfolio}”", newest.pop((run.portfolio_id, run.number), {})
        if sha256(run.input_json) != run.input_hash:
            yield f"{name}: its inputs do not match their hash."
        elif (sha256(run.result_json) if run.result_json else "") != run.result_hash:
            yield f"{name}: its result does not match its hash."
        elif (recorded.get("input_hash"), recorded.get("result_hash", "")) != (run.input_hash, run.result_hash):
            yield f"{name}: its hashes are not those in the audit trail."
    for portfolio, number in newest:
        yield f"Run {number} of portfolio {portfolio} is in the audit trail, but was removed."


def _submission_faults() -> Iterator[str]:
    recorded = {after["hash"]: entry for entry, after in _recorded("submission.submitted")}
    stored = Submission.objects.select_related("portfolio", "run").defer("run__input_json", "run__result_json")
    for submission in stored.order_by("pk").iterator():
        name, entry = f"{submission} of “{submission.portfolio}”", recorded.pop(submission.hash, None)
        if sha256(submission.document_json) != submission.hash:
            yield f"{name} does not match its hash."
        elif entry is None or entry.portfolio != submission.portfolio_id:
            yield f"{name}: its hash is not in the audit trail."
        elif not _agrees_with_its_document(submission):
            yield f"{name}: its run, number or date is not the one that was submitted."
    for entry in recorded.values():
        yield f"{entry.subject} of portfolio {entry.portfolio} is in the audit trail, but was removed or replaced."


def _agrees_with_its_document(submission: Submission) -> bool:
    run, document = submission.run, submission.document
    submitted = (document.input_hash, document.result_hash, document.number, document.valuation_date)
    return submitted == (run.input_hash, run.result_hash, submission.number, submission.date)


def _decision_faults() -> Iterator[str]:
    recorded = Counter(
        (after["hash"], entry.action.partition(".")[2], entry.by, after["reason"], after["state"] != "waiting")
        for entry, after in _recorded(*(f"submission.{verdict}" for verdict in Verdict.values))
    )
    for decision in Decision.objects.select_related("submission__portfolio").iterator():
        name = f"A decision on {str(decision.submission).lower()} of “{decision.submission.portfolio}”"
        try:
            made = decision.document
        except ValidationError:
            yield f"{name} cannot be read."
            continue
        key = (made.submission_hash, made.verdict, made.by, made.reason, decision.closes)
        recorded[key] -= 1
        stored = (decision.submission.hash, decision.verdict, decision.made_at)
        if stored != (made.submission_hash, made.verdict, made.at):
            yield f"{name} does not match its document."
        elif recorded[key] < 0:
            yield f"{name} is not the one in the audit trail."
    for submission_hash, verdict, by, *_ in +recorded:
        yield f"The audit trail has submission {submission_hash} {verdict} by {by}, but that decision is not stored."


def _recorded(*actions: str) -> Iterator[tuple[Entry, dict[str, Any]]]:
    return ((entry, entry.after or {}) for entry in Entry.objects.filter(action__in=actions).iterator())
