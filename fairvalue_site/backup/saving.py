"""Writing a backup, from one snapshot of a database that may be in use."""

from typing import IO, Any

from django.db import connection, models
from django.db.models.functions import Cast, Length
from django.utils import timezone

from fairvalue_site.backup import archive, schema
from fairvalue_site.backup.engines import engine
from portfolios.audit.reading.checking import snapshot
from valuation.errors import InputError
from valuation.version import ENGINE_VERSION

# Whoever held a backup could use its sessions, and a restore would revive those that had been ended.
_LEFT_EMPTY = "django_session"
# A run's row can hold megabytes.
_ROWS_AT_ONCE = 20


def back_up(file: IO[bytes]) -> int:
    """Returns the number of rows."""
    with snapshot():
        migrations = schema.applied()
        if not migrations:
            raise InputError("The database is empty. Check --data-dir or DATABASE_URL.")
        if later := schema.unknown(migrations):
            raise InputError(f"The database belongs to a later release (it has {later}). Back it up with that one.")
        with archive.writing(file) as writer:
            writer.line(archive.Header(release=ENGINE_VERSION, made_at=timezone.now(), migrations=migrations))
            return sum(_save(writer, model) for _, model in sorted(schema.tables_after(migrations).items()))


def _save(writer: archive.Writer, model: schema.Model) -> int:
    table, fields, key = model._meta.db_table, schema.fields_of(model), model._meta.pk
    rows = model._base_manager.none() if table == _LEFT_EMPTY else model._base_manager.order_by("pk")
    count = rows.count()
    writer.line(archive.Heading(table=table, columns=schema.columns_of(model), rows=count, last_id=_last_id(model)))
    for pk, *row in rows.values_list("pk", *map(_selected, fields)).iterator(_ROWS_AT_ONCE):
        writer.line(row)
        for field, size in zip(fields, row, strict=True):
            if isinstance(field, models.BinaryField) and size:
                for piece in engine().read(field, key.get_db_prep_value(pk, connection), size):
                    writer.raw(piece)
    return count


def _selected(field: models.Field) -> Any:
    """A row holds only the length of its bytes, which follow it. JSON stays the text that is stored."""
    if isinstance(field, models.BinaryField):
        return Length(field.attname)
    if isinstance(field, models.JSONField):
        return Cast(field.attname, models.TextField())
    return models.F(field.attname)


def _last_id(model: schema.Model) -> int:
    if model._meta.auto_field is None:
        return 0
    highest = model._base_manager.aggregate(highest=models.Max("pk"))["highest"]
    return max(highest or 0, engine().last_id(model._meta.auto_field))
