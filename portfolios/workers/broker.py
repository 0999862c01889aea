"""The broker may be down or may forget. Senders carry on, and a sweep sends again."""

import logging
from typing import Any

from celery import Task, current_app
from kombu.exceptions import ChannelError, OperationalError

logger = logging.getLogger(__name__)

# Workers take from each in turn, so that small work never waits for all of the large.
SMALL, LARGE = "small", "large"


def send(task: Task, *arguments: object, queue: str = SMALL) -> bool:
    try:
        task.apply_async(arguments, queue=queue, retry=False)
    except OperationalError as error:
        logger.warning("The broker did not take %s: %s", task.name, error)
        return False
    return True


def empty_queues() -> list[str]:
    """None, if the broker cannot be reached."""
    with current_app.connection_for_read() as connection:
        unreachable: tuple[type[BaseException], ...] = (OperationalError, *connection.connection_errors)
        try:
            channel = connection.ensure_connection(max_retries=0).channel()
            return [name for name in (SMALL, LARGE) if not _length(channel, name)]
        except unreachable as error:
            logger.warning("The broker cannot be reached: %s", error)
            return []


def _length(channel: Any, queue: str) -> int:
    try:
        return channel.queue_declare(queue, passive=True).message_count
    except ChannelError:  # Redis keeps no list that is empty.
        return 0
