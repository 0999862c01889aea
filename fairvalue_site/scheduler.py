"""The sweep, every few seconds. It works on the database and not through the broker, so it outlasts the broker."""

import logging
from threading import Event

from django.conf import settings
from django.db import close_old_connections, connection

from portfolios.imports.services import sweep_readings
from portfolios.runs.work.sweeping import sweep
from portfolios.workers.database import DATABASE_LOST, yield_locks_when_silent

logger = logging.getLogger(__name__)


def sweep_until(stopped: Event) -> None:
    while not stopped.wait(settings.RUN_LEASE / 8):
        close_old_connections()
        try:
            yield_locks_when_silent()
            sweep()
            sweep_readings()
        except DATABASE_LOST as error:
            logger.warning("The sweep cannot reach the database: %s", type(error).__name__)
        except Exception:
            logger.exception("A sweep failed, and the next will try again")
    connection.close()
