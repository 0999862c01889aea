"""The database may go away under a worker, and a worker may go silent on the database."""

from django.conf import settings
from django.db import InterfaceError, InternalError, OperationalError, connection

# The last is how PostgreSQL tells of a session that it ended for its silence.
DATABASE_LOST = (OperationalError, InterfaceError, InternalError)


def yield_locks_when_silent() -> None:
    """Or a process that is paused or cut off in a transaction would hold up the sweep and every writer of the trail."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            patience = f"{settings.RUN_LEASE * 1000:.0f}"
            cursor.execute("SELECT set_config('idle_in_transaction_session_timeout', %s, false)", [patience])
