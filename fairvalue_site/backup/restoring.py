"""Restoring a backup in one transaction: make its tables afresh, fill them, and migrate them to this release."""

from typing import IO, Any

from django.apps import apps
from django.contrib.auth import get_user_model
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import DatabaseError, connection, models
from django.db.migrations.executor import MigrationExecutor

from fairvalue_site.backup import archive, schema
from fairvalue_site.backup.engines import engine, query, quoted
from portfolios.audit import guards
from valuation.errors import InputError


def restore(file: IO[bytes], replace: bool) -> archive.Header:
    if not replace:
        _refuse_if_used()
    with archive.reading(file) as reader:
        header = reader.header()
        if later := schema.unknown(header.migrations):
            raise InputError(
                f"The backup is from a later release of Fairvalue, {header.release}, which has the migration {later}. "
                "Upgrade Fairvalue to restore it."
            )
        # SQLite can change its tables within a transaction only if its checks were turned off beforehand.
        with connection.constraint_checks_disabled(), guards.lifted():
            _drop_tables()
            _make_tables(header.migrations)
            _fill(reader, schema.tables_after(header.migrations))
            connection.check_constraints()
            ContentType.objects.clear_cache()
            call_command("migrate", verbosity=0, interactive=False)
    return header


def _refuse_if_used() -> None:
    users = get_user_model()
    has_users = users._meta.db_table in connection.introspection.table_names() and users.objects.exists()
    if has_users or schema.unknown(schema.applied()):
        holds = "users" if has_users else "the tables of a later release or of another application"
        raise InputError(f"The database already holds {holds}. To replace all that is in it, add --replace.")


def _drop_tables() -> None:
    """Also those that only a later release has, so that an upgrade can be undone."""
    labels = {app for app, _ in schema.applied()} | {app.label for app in apps.get_app_configs()}
    prefixes = tuple(f"{label}_" for label in labels)
    named = {model._meta.db_table for model in apps.get_models()} | {"django_migrations"}
    for table in connection.introspection.table_names():
        if table in named or table.startswith(prefixes):
            engine().drop(table)


def _make_tables(migrations: list[schema.Migration]) -> None:
    """Unlike `migrate`, this sends no signal, so the built-in rows and the triggers wait for the backup's rows."""
    executor = MigrationExecutor(connection)
    whole_plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.migrate([], plan=[step for step in whole_plan if (step[0].app_label, step[0].name) in migrations])


def _fill(reader: archive.Reader, tables: dict[str, schema.Model]) -> None:
    for table in tables:
        # A migration may have added rows, which the backup has too.
        query(f"DELETE FROM {quoted(table)}")
    for heading in reader.headings():
        model = tables.pop(heading.table, None)
        if model is None or heading.columns != schema.columns_of(model):
            raise InputError(f"The backup's table {heading.table} is not as this release's migrations make it.")
        try:
            _fill_table(reader, model, heading.rows)
        except DatabaseError as error:
            raise InputError(f"The database refused a row of the table {heading.table}: {error}") from error
        if heading.last_id and model._meta.auto_field:
            engine().set_last_id(model._meta.auto_field, heading.last_id)
    if tables:
        raise InputError(f"The backup lacks the table {min(tables)}, which this release's migrations make.")


def _fill_table(reader: archive.Reader, model: schema.Model, count: int) -> None:
    fields = schema.fields_of(model)
    columns, places = ", ".join(map(quoted, schema.columns_of(model))), ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quoted(model._meta.db_table)} ({columns}) VALUES ({places})"
    with connection.cursor() as cursor:
        for _ in range(count):
            row = dict(zip(fields, reader.line(), strict=True))
            prepared = {field: _prepared(field, value) for field, value in row.items()}
            cursor.execute(insert, list(prepared.values()))
            for field, size in row.items():
                if isinstance(field, models.BinaryField) and size:
                    engine().write(field, prepared[model._meta.pk], size, reader.pieces(size))


def _prepared(field: models.Field, value: Any) -> Any:
    if value is None or isinstance(field, models.JSONField):
        return value
    if isinstance(field, models.BinaryField):
        return b""
    return field.get_db_prep_save(field.to_python(value), connection)
