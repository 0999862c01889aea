import signal
from pathlib import Path
from threading import Event
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fairvalue_site.scheduler import sweep_until


class _Pulse(Event):
    """Touches a file before each wait, so that a health check can tell a sweep that hangs."""

    def __init__(self, file: Path) -> None:
        super().__init__()
        self._file = file

    def wait(self, timeout: float | None = None) -> bool:
        self._file.touch()
        return super().wait(timeout)


class Command(BaseCommand):
    help = "Queue again, until it is stopped, whatever a worker or the broker has lost."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--pulse", type=Path, metavar="FILE", help="touch this file after each sweep")

    def handle(self, *args: Any, **options: Any) -> None:
        stopped = _Pulse(options["pulse"]) if options["pulse"] else Event()
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: stopped.set())
        sweep_until(stopped)
