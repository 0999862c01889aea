"""The sweep, every few seconds. It works on the database and not through the broker, so it outlasts the broker."""

import logging
from threading import Event

from django.conf import settings
from django.db import InterfaceError, OperationalError, close_old_connections, connection

from portfolios.imports.services import sweep_readings
from portfolios.runs.work.sweeping import sweep

logger = logging.getLogger(__name__)


def sweep_until(stopped: Event) -> None:
    while not stopped.wait(settings.RUN_LEASE / 8):
        close_old_connections()
        try:
            sweep()
            sweep_readings()
        except (OperationalError, InterfaceError) as error:
            logger.warning("The sweep cannot reach the database: %s", type(error).__name__)
    connection.close()
