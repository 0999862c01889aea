"""Entries that hold only what differed."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import models
from pydantic_core import to_jsonable_python

from portfolios.audit import trail

Facts = Mapping[str, Any]

_LONGEST_KEPT_WHOLE = 12


def record_change(
    actor: AbstractUser | None,
    action: str,
    subject: str,
    before: Facts,
    after: Facts,
    portfolio: models.Model | None = None,
) -> None:
    """Writes nothing if nothing differs."""
    old, new = differences(to_jsonable_python(before), to_jsonable_python(after))
    if old or new:
        trail.record(actor, action, subject, portfolio=portfolio, before=old, after=new)


def differences(before: Facts, after: Facts) -> tuple[dict[str, Any], dict[str, Any]]:
    """Each side without what the two share. Long lists of one length are compared by place, from 1."""
    old = {key: value for key, value in before.items() if key not in after or after[key] != value}
    new = {key: value for key, value in after.items() if key not in before or before[key] != value}
    for key in old.keys() & new.keys():
        one, other = old[key], new[key]
        if isinstance(one, list) and isinstance(other, list) and len(one) == len(other) > _LONGEST_KEPT_WHOLE:
            one, other = ({str(place): item for place, item in enumerate(side, 1)} for side in (one, other))
        if isinstance(one, dict) and isinstance(other, dict):
            old[key], new[key] = differences(one, other)
    return old, new


def update(actor: AbstractUser, action: str, row: models.Model, portfolio: models.Model | None, **values: Any) -> None:
    """Set these fields of the row, and record how they differ from what was stored, which `row` may not know."""
    with trail.writing():
        stored = type(row)._default_manager.filter(pk=row.pk)
        before = stored.values(*values).get()
        stored.update(**values)
        for name, value in values.items():
            setattr(row, name, value)
        record_change(actor, action, str(row), before, values, portfolio)
