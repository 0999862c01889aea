"""What SQLite and PostgreSQL do differently: long contents in pieces, counters of ids, and dropping a table."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db import connection, models

from fairvalue_site.backup.archive import PIECE


def query(sql: str, *parameters: Any) -> Any:
    """The first value of the answer, if there is one."""
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        row = cursor.fetchone() if cursor.description else None
    return row[0] if row else None


def quoted(name: str | None) -> str:
    return connection.ops.quote_name(str(name))


def _cell(field: models.Field) -> tuple[str, str, str]:
    """Its table, its column and the table's key."""
    meta = field.model._meta
    return quoted(meta.db_table), quoted(field.column), quoted(meta.pk.column)


class SQLite:
    def read(self, field: models.Field, key: Any, size: int) -> Iterator[bytes]:
        with self._blob(field, key, readonly=True) as blob:
            while piece := blob.read(PIECE):
                yield piece

    def write(self, field: models.Field, key: Any, size: int, pieces: Iterable[bytes]) -> None:
        query("UPDATE {} SET {} = zeroblob(%s) WHERE {} = %s".format(*_cell(field)), size, key)
        with self._blob(field, key, readonly=False) as blob:
            for piece in pieces:
                blob.write(piece)

    def last_id(self, field: models.Field) -> int:
        return query("SELECT seq FROM sqlite_sequence WHERE name = %s", field.model._meta.db_table) or 0

    def set_last_id(self, field: models.Field, last: int) -> None:
        query("DELETE FROM sqlite_sequence WHERE name = %s", field.model._meta.db_table)
        query("INSERT INTO sqlite_sequence VALUES (%s, %s)", field.model._meta.db_table, last)

    def drop(self, table: str) -> None:
        query(f"DROP TABLE {quoted(table)}")

    def _blob(self, field: models.Field, key: Any, readonly: bool) -> Any:
        table, _, key_column = _cell(field)
        row = query(f"SELECT rowid FROM {table} WHERE {key_column} = %s", key)
        return connection.connection.blobopen(field.model._meta.db_table, field.column, row, readonly=readonly)


class PostgreSQL:
    _SEQUENCE = "pg_get_serial_sequence(%s, %s)"

    def read(self, field: models.Field, key: Any, size: int) -> Iterator[bytes]:
        sql = "SELECT substr({1}, %s, %s) FROM {0} WHERE {2} = %s".format(*_cell(field))
        for start in range(0, size, PIECE):
            yield query(sql, start + 1, PIECE, key)

    def write(self, field: models.Field, key: Any, size: int, pieces: Iterable[bytes]) -> None:
        """Gathered in a large object, since appending to the column would write it all again for each piece."""
        gathered = query("SELECT lo_create(0)")
        for place, piece in enumerate(pieces):
            query("SELECT lo_put(%s, %s, %s)", gathered, place * PIECE, piece)
        query("UPDATE {} SET {} = lo_get(%s) WHERE {} = %s".format(*_cell(field)), gathered, key)
        query("SELECT lo_unlink(%s)", gathered)

    def last_id(self, field: models.Field) -> int:
        return query(f"SELECT pg_sequence_last_value({self._SEQUENCE})", _cell(field)[0], field.column) or 0

    def set_last_id(self, field: models.Field, last: int) -> None:
        query(f"SELECT setval({self._SEQUENCE}, %s)", _cell(field)[0], field.column, last)

    def drop(self, table: str) -> None:
        query(f"DROP TABLE {quoted(table)} CASCADE")


def engine() -> SQLite | PostgreSQL:
    return SQLite() if connection.vendor == "sqlite" else PostgreSQL()
