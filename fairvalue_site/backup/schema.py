"""The tables as a set of migrations leaves them, which may be an earlier release's."""

from collections.abc import Iterable

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

Migration = tuple[str, str]
Model = type[models.Model]


def applied() -> list[Migration]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def unknown(migrations: Iterable[Migration]) -> str:
    """The first that this release does not have, by name."""
    known = MigrationLoader(None).graph.nodes
    return next((f"{app}.{name}" for app, name in migrations if (app, name) not in known), "")


def tables_after(migrations: list[Migration]) -> dict[str, Model]:
    state = MigrationLoader(None).project_state(migrations)
    found = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if model._meta.managed and not model._meta.proxy}


def fields_of(model: Model) -> list[models.Field]:
    stored = (field for field in model._meta.local_concrete_fields if not field.generated)
    return sorted(stored, key=lambda field: field.attname)


def columns_of(model: Model) -> list[str]:
    return [str(field.column) for field in fields_of(model)]
