"""The whole application in one process: SQLite, a web server and a worker."""

import ctypes
import platform
from pathlib import Path
from socket import socket
from threading import Event, Thread

import waitress
from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection

from fairvalue_site import wsgi
from fairvalue_site.demo import accounts as demo
from fairvalue_site.scheduler import sweep_until
from fairvalue_site.worker import EmbeddedWorker
from portfolios.accounts import services, setup_link
from portfolios.imports.services import sweep_readings
from portfolios.runs.work.sweeping import resume_unfinished
from valuation.errors import InputError

_M_ARENA_MAX = -8


def serve(listener: socket, folder: Path, with_demo: bool) -> None:
    """Returns after Ctrl+C."""
    _share_freed_memory()
    _migrate()
    if with_demo and demo.is_empty():
        print("Loading the demo...", flush=True)
        demo.install(folder)
    web = waitress.create_server(wsgi.application, sockets=[listener], threads=8)
    worker, stopped = EmbeddedWorker(), Event()
    worker.start()
    try:
        resume_unfinished()
        sweep_readings(restarted=True)
        Thread(target=sweep_until, args=(stopped,), name="sweep", daemon=True).start()
        host, port = listener.getsockname()
        print(_greeting(f"http://{host}:{port}", folder, with_demo), flush=True)
        connection.close()
        web.run()
    finally:
        stopped.set()
        if not worker.stop(patience=3):
            print("The run in progress will be finished at the next start.", flush=True)


def _share_freed_memory() -> None:
    """glibc gives each thread a pool of its own, so that what a large run frees would be of no use to a page."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _migrate() -> None:
    try:
        connection.ensure_connection()
    except DatabaseError as error:
        raise InputError(f"{settings.DATABASES['default']['NAME']} cannot be opened: {error}.") from error
    call_command("migrate", verbosity=0, interactive=False)


def _greeting(address: str, folder: Path, with_demo: bool) -> str:
    paragraphs = [f"Fairvalue is ready at {address}/\nIts data is in {folder}"]
    if with_demo:
        paragraphs.append(demo.sign_ins(folder, address))
    if not services.administrators().exists():
        paragraphs.append(
            "There is no administrator yet. To become the first, open this link. It works once, within a day.\n"
            f"  {address}{setup_link.new_path()}"
        )
    return "\n\n".join([*paragraphs, "Press Ctrl+C to stop."])
