"""A real Celery worker in a thread of this process, fed by the in-memory broker."""

from threading import Event, Thread

from celery.worker import state

from fairvalue_site.celery import app

_SECONDS_TO_START = 30


class EmbeddedWorker:
    """One at a time in a process, since Celery's flag for stopping is global."""

    def __init__(self) -> None:
        self._ready = Event()
        controller = app.WorkController(
            pool="solo",
            concurrency=1,
            without_heartbeat=True,
            without_mingle=True,
            without_gossip=True,
            ready_callback=lambda consumer: self._ready.set(),
        )
        self._thread = Thread(target=controller.start, name="worker", daemon=True)

    def start(self) -> None:
        state.should_stop = None
        self._thread.start()
        if not self._ready.wait(_SECONDS_TO_START):
            raise RuntimeError(f"The worker did not start within {_SECONDS_TO_START} seconds.")

    def stop(self, patience: float) -> bool:
        """Give the task in hand `patience` seconds to end, and say whether it did."""
        state.should_stop = 0  # type: ignore[assignment]  # an exit status
        # An idle worker looks at the flag only every two seconds, or after a message.
        app.control.broadcast("ping")
        self._thread.join(patience)
        return not self._thread.is_alive()
