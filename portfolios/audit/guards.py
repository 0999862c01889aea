"""Database triggers that refuse to update or delete what is never changed. An app lists its own as `guards`.

They are installed after every `migrate` and not by a migration, since SQLite drops a table's triggers whenever Django
rebuilds it.
"""

import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import DEFAULT_DB_ALIAS, connections, transaction

_PREFIX = "guard_"
_LISTS = {
    "sqlite": "SELECT name, tbl_name FROM sqlite_master WHERE type = 'trigger'",
    "postgresql": "SELECT tgname, tgrelid::regclass::text FROM pg_trigger WHERE pg_table_is_visible(tgrelid)",
}
_REFUSE = """
CREATE OR REPLACE FUNCTION guard_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE refused boolean;
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        refused := current_setting('fairvalue.allow_truncate', true) IS DISTINCT FROM 'on';
    ELSE
        EXECUTE 'SELECT ' || TG_ARGV[1] || ' FROM (SELECT ($1).*) AS old' INTO refused USING OLD;
    END IF;
    IF refused THEN
        RAISE integrity_constraint_violation USING MESSAGE = TG_ARGV[0];
    END IF;
    RETURN COALESCE(NEW, OLD);
END $$
"""


@dataclass(frozen=True)
class Guard:
    """`what` names a row in the refusal, as "A decision". `when` is SQL on the `OLD` row, if only some are guarded."""

    table: str
    what: str
    when: str = "TRUE"

    def triggers(self, vendor: str) -> list[str]:
        refusal = _quoted(f"{self.what} is never changed or deleted.")
        if vendor == "sqlite":
            action = f"WHEN {self.when} BEGIN SELECT RAISE(ABORT, {refusal}); END"
            return [f"BEFORE {event} ON {self.table} {action}" for event in ("UPDATE", "DELETE")]
        action = f"EXECUTE FUNCTION guard_refuse({refusal}, {_quoted(self.when)})"
        return [
            f"BEFORE UPDATE OR DELETE ON {self.table} FOR EACH ROW {action}",
            f"BEFORE TRUNCATE ON {self.table} {action}",
        ]


def keeps_uploads(table: str) -> Guard:
    """For a table whose `upload` is the original of something that is never changed."""
    return Guard("uploads_upload", "An upload in use", f"EXISTS (SELECT 1 FROM {table} WHERE upload_id = OLD.id)")


def install(using: str = DEFAULT_DB_ALIAS, **signal: Any) -> None:
    """Changes nothing where all is in place, so a server can start beside others that are at work."""
    connection = connections[using]
    with transaction.atomic(using), connection.cursor() as cursor:
        wanted, present = _wanted(using), _present(using)
        _drop(using, {name: table for name, table in present.items() if name not in wanted})
        absent = [name for name in wanted if name not in present]
        if absent and connection.vendor == "postgresql":
            cursor.execute(_REFUSE)
        for name in absent:
            cursor.execute(f"CREATE TRIGGER {name} {wanted[name][1]}")


def make_way(using: str, plan: Sequence[object] = (), **signal: Any) -> None:
    """Before migrations: SQLite cannot rebuild a table that another table's trigger names."""
    if plan:
        _drop(using, _present(using))


def unguarded_tables() -> list[str]:
    present = _present(DEFAULT_DB_ALIAS)
    return sorted({table for name, (table, _) in _wanted(DEFAULT_DB_ALIAS).items() if name not in present})


@contextmanager
def lifted(using: str = DEFAULT_DB_ALIAS) -> Iterator[None]:
    """One transaction in which anything can be changed, for emptying a database. No other connection sees it so."""
    with transaction.atomic(using):
        _drop(using, _present(using))
        yield
        install(using)


def _wanted(using: str) -> dict[str, tuple[str, str]]:
    """Each trigger's table and definition. Its name comes from the definition, so a changed one is replaced."""
    connection = connections[using]
    tables = set(connection.introspection.table_names())
    return {
        f"{_PREFIX}{guard.table[:40]}_{zlib.crc32(definition.encode()):08x}": (guard.table, definition)
        for app in apps.get_app_configs()
        # A `migrate` may stop short of an app.
        if hasattr(app, "guards") and all(model._meta.db_table in tables for model in app.get_models())
        for guard in app.guards
        for definition in guard.triggers(connection.vendor)
    }


def _present(using: str) -> dict[str, str]:
    with connections[using].cursor() as cursor:
        cursor.execute(_LISTS[connections[using].vendor])
        return {name: table for name, table in cursor.fetchall() if name.startswith(_PREFIX)}


def _drop(using: str, triggers: dict[str, str]) -> None:
    with connections[using].cursor() as cursor:
        for name, table in triggers.items():
            cursor.execute(f"DROP TRIGGER {name}" + ("" if connections[using].vendor == "sqlite" else f" ON {table}"))


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
