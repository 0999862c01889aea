"""`fairvalue serve`: its options, and what is checked before Django loads."""

import argparse
import errno
import os
import signal
import socket
from contextlib import suppress

from fairvalue_site import environment
from fairvalue_site.command import data_folder
from valuation.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="fill an empty data folder with samples and three accounts")
    parser.add_argument("--port", type=int, default=8000, metavar="N", help="default 8000; 0 takes any free port")
    data_folder.add_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    if environment.in_production():
        raise InputError(
            "`serve` is the embedded server, on SQLite. Unset DATABASE_URL and REDIS_URL, or see docs/deployment.md."
        )
    # SIGINT too, since a shell starts its background jobs with that ignored.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        folder = data_folder.prepare(arguments.data_dir)
        with data_folder.sole_server_of(folder), _listen(arguments.port) as listener:
            import django

            django.setup()
            from fairvalue_site import server

            server.serve(listener, folder, with_demo=arguments.demo)
    print("Fairvalue has stopped.", flush=True)
    return 0


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"--port must be from 0 to 65535, not {port}.")
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else f"cannot be used ({os.strerror(error.errno or 0)})"
        raise InputError(f"Port {port} {cause}. Choose another with --port.") from error
