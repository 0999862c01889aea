import hashlib
import json
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from portfolios.audit import guards, trail
from portfolios.audit.models import Entry
from portfolios.books.versions import save_data
from portfolios.review.models import Decision, Submission
from portfolios.runs.models import Run
from portfolios.uploads.models import Upload
from portfolios.uploads.services import store
from valuation.reserving.sources import TypedPayments
from valuation.review.chain import first_break

GUARDED = {
    "audit_entry": "subject",
    "runs_run": "error",
    "runs_run_editors": "user_id",
    "review_submission": "hash",
    "review_decision": "verdict",
    "review_comment": "text",
    "reports_report": "kind",
    "books_dataversion": "note",
    "assumptions_assumptionversion": "note",
    "uploads_upload": "name",
}


def execute(sql):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(sql)


def checked(*arguments):
    call_command("check_trail", *arguments, stdout=(output := StringIO()))
    return output.getvalue()


def sealed(entry):
    """Hashed as the manual says, without the library."""
    rest = {key: value for key, value in entry.items() if key != "hash"}
    text = json.dumps(rest, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    return rest | {"hash": hashlib.sha256(text.encode()).hexdigest()}


def test_the_database_refuses_to_change_what_is_kept(people, line, signed):
    actor = people["actuary"]
    signed.comments.create(user=actor, text="Seen.")
    signed.reports.create(kind="pdf", content=b"%PDF")
    save_data(actor, line, TypedPayments(amounts=(1,)), based_on=0, upload=store(actor, "1"))
    for table, column in GUARDED.items():
        for sql in (f"UPDATE {table} SET {column} = {column}", f"DELETE FROM {table}"):
            with pytest.raises(IntegrityError, match="is never changed or deleted"):
                execute(sql)


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has no TRUNCATE")
def test_truncating_needs_the_session_s_leave(people):
    with pytest.raises(IntegrityError, match="is never changed or deleted"):
        execute("TRUNCATE audit_entry")
    execute("SET LOCAL fairvalue.allow_truncate = on; TRUNCATE audit_entry")
    assert not Entry.objects.exists()


def test_an_unused_upload_still_goes_after_a_week(people):
    store(people["actuary"], "old")
    Upload.objects.update(uploaded_at=timezone.now() - timedelta(days=8))
    assert [store(people["actuary"], "new")] == list(Upload.objects.all())


def test_migrating_restores_lost_triggers(db):
    guards.make_way("default", plan=["a migration"])
    with pytest.raises(CommandError, match="audit_entry has lost a trigger"):
        checked()
    call_command("migrate", verbosity=0)
    assert "The audit trail is empty." in checked()


def test_a_sound_trail_prints_its_newest_hash(signed):
    newest = Entry.objects.last().hash
    assert f"Newest hash: {newest}" in checked("--includes", newest)
    assert all(sealed(entry.as_json()) == entry.as_json() for entry in Entry.objects.all())


def third():
    return Entry.objects.filter(number=3)


@pytest.mark.parametrize(
    ("tamper", "named"),
    [
        (lambda: third().update(by="reviewer"), "Entry 3 was changed"),
        (lambda: third().update(after_json="{"), "Entry 3 was changed"),
        (lambda: third().delete(), "Entry 3 was removed"),
        (
            lambda: third().update(by="x", hash=sealed(third().get().as_json() | {"by": "x"})["hash"]),
            "Entry 4 does not",
        ),
        (lambda: Run.objects.update(input_json="{}"), "Run 1 of “UK commercial”: its inputs do not match"),
        (lambda: Run.objects.update(result_json="{}"), "its result does not match"),
        (
            lambda: Run.objects.update(result_json="{}", result_hash=hashlib.sha256(b"{}").hexdigest()),
            "its hashes are not those in the audit trail",
        ),
        (lambda: Submission.objects.update(document_json="{}"), "Submission 1 of “UK commercial” does not match"),
        (lambda: Submission.objects.update(date="2001-12-31"), "not the one that was submitted"),
        (lambda: Decision.objects.update(verdict="returned"), "does not match its document"),
        (lambda: Decision.objects.update(closes=False), "is not the one in the audit trail"),
        (lambda: Decision.objects.all().delete(), "approved by reviewer, but that decision is not stored"),
    ],
)
def test_tampering_is_named(signed, tamper, named):
    with guards.lifted():
        tamper()
    with pytest.raises(CommandError, match=named):
        checked()


def test_a_trail_cut_short_is_caught_by_a_hash_noted_earlier(people):
    newest = Entry.objects.last()
    with guards.lifted():
        newest.delete()
    with pytest.raises(CommandError, match="cut short"):
        checked("--includes", newest.hash)


def test_a_portfolio_s_entries_are_checked_without_the_others(portfolio):
    for number in range(8):
        facts = {"名称": "=1+1", "rate": 0.1 + 0.2, "large": 1e18}
        trail.record(None, "line.changed", "车险", portfolio=portfolio if number % 2 else None, after=facts)
    first, second, third, fourth = entries = json.loads(json.dumps(trail.entries_for(portfolio)))
    forged = sealed(second | {"subject": "Forged"})

    def found(*entries):
        broken = first_break(entries)
        return broken.kind, broken.position

    assert first_break(entries) is None
    assert found(first, second | {"subject": "Forged"}, third) == ("changed", 2)
    assert found(first, forged, third) == ("changed", 3)
    assert found(first, "nonsense", third) == ("changed", 2)
    assert found(first, third, fourth) == ("removed", 2)
    assert found(second, third) == ("removed", 1)
    assert found(first, second, forged, third) == ("inserted", 3)
