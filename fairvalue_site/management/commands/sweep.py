import signal
from threading import Event
from typing import Any

from django.core.management import BaseCommand

from fairvalue_site.scheduler import sweep_until


class Command(BaseCommand):
    help = "Queue again, until it is stopped, whatever a worker or the broker has lost."

    def handle(self, *args: Any, **options: Any) -> None:
        stopped = Event()
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: stopped.set())
        sweep_until(stopped)
