"""Writing the trail. A service opens its transaction with `writing()`, makes its change, and calls `record`."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import connection, models, transaction
from django.utils import timezone
from pydantic_core import to_jsonable_python

from portfolios.audit.models import Entry
from valuation.review import chain

ADVISORY_LOCK = int.from_bytes(b"trail")


@contextmanager
def writing() -> Iterator[None]:
    """Use it in place of `transaction.atomic` around whatever records, as `with writing():` or `@writing()`.

    It takes the trail's lock before any row's, so writers queue in one order and cannot deadlock on PostgreSQL.
    """
    with transaction.atomic():
        _lock()
        yield


def record(
    actor: AbstractUser | None,
    action: str,
    subject: str,
    *,
    portfolio: models.Model | None = None,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
) -> Entry:
    """`action` is a key such as "submission.approved", and `subject` says in words what it was done to."""
    if not connection.in_atomic_block:
        raise transaction.TransactionManagementError("An entry must be written in the transaction of its change.")
    _lock()
    owner = portfolio.pk if portfolio else None
    number, previous = Entry.objects.values_list("number", "hash").last() or (0, "")
    own = Entry.objects.filter(portfolio=owner).order_by("place")
    place, previous_in_portfolio = own.values_list("place", "hash").last() or (0, "")
    entry = chain.Entry(
        number=number + 1,
        previous=previous,
        portfolio=owner,
        place=place + 1,
        previous_in_portfolio=previous_in_portfolio,
        at=timezone.now(),
        by=person(actor) if actor else "",
        action=action,
        subject=subject,
        before=to_jsonable_python(before),
        after=to_jsonable_python(after),
    )
    return Entry.objects.create(
        **entry.model_dump(exclude={"before", "after"}),
        before_json=json.dumps(entry.before, ensure_ascii=False),
        after_json=json.dumps(entry.after, ensure_ascii=False),
        hash=entry.hash,
    )


def entries_for(portfolio: models.Model, until: datetime | None = None) -> list[dict[str, Any]]:
    """Oldest first, as `chain.first_break` takes them, up to the last that was written at or before `until`."""
    entries = Entry.objects.filter(portfolio=portfolio.pk)
    if until is not None:
        # By number, so that a clock that was put back leaves no gap.
        entries = entries.filter(number__lte=entries.filter(at__lte=until).values_list("number", flat=True).last() or 0)
    return [entry.as_json() for entry in entries]


def person(user: AbstractUser) -> str:
    name = user.get_full_name()
    return f"{name} ({user.username})" if name else user.username


def _lock() -> None:
    """Held until the transaction ends. On SQLite, every transaction already begins by taking the one write lock."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [ADVISORY_LOCK])
