"""Throw-away PostgreSQL and Redis servers, from Debian's binaries, on free loopback ports."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg
import pytest
from redis import Redis, RedisError


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_until(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Waited {seconds} seconds for {what}"
        time.sleep(0.1)
    return found


def _program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    if found := (debian[-1] if debian else shutil.which(name)):
        return found
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")


class _Server:
    """After `stop()`, `start()` brings it back at the same address."""

    stop_signal = signal.SIGTERM

    def __init__(self, folder):
        self.folder, self.port, self.password = folder, free_port(), secrets.token_hex(16)
        self.process = None
        self.launch = {"cwd": folder}

    def start(self):
        with (self.folder / "log").open("a") as log:
            self.process = subprocess.Popen(self.command(), stdout=log, stderr=log, **self.launch)
        wait_until(lambda: self.process.poll() is not None or self.answers(), "a server to start")
        assert self.process.poll() is None, (self.folder / "log").read_text()

    def stop(self):
        if self.process and self.process.poll() is None:
            self.process.send_signal(self.stop_signal)
            self.process.wait(60)


class _Postgres(_Server):
    """It keeps its data when it is stopped, and drops its clients without waiting for them."""

    stop_signal = signal.SIGINT

    def __init__(self, folder):
        super().__init__(folder)
        self.url = f"postgres://fairvalue:{self.password}@127.0.0.1:{self.port}/fairvalue"
        initdb = [_program("initdb"), "-D", "data", "-U", "fairvalue", "-A", "scram-sha-256", "--pwfile", "password"]
        (folder / "password").write_text(self.password)
        if os.geteuid() == 0:
            self.launch |= {"user": "postgres", "group": "postgres", "extra_groups": []}
            for path in (folder, folder / "password"):
                shutil.chown(path, "postgres")
        self._run([*initdb, "--encoding", "UTF8", "--locale", "C.UTF-8", "--no-sync"])
        self._run([_program("postgres"), "--single", "-F", "-D", "data", "postgres"], input="CREATE DATABASE fairvalue")

    def _run(self, command, **options):
        done = subprocess.run(command, capture_output=True, text=True, **self.launch, **options)
        assert done.returncode == 0, done.stderr

    def command(self):
        return [_program("postgres"), "-F", "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]

    def answers(self):
        try:
            psycopg.connect(self.url, connect_timeout=5).close()
        except psycopg.OperationalError:
            return False
        return True


class _Redis(_Server):
    """It saves nothing, so it starts empty each time."""

    @property
    def url(self):
        return f"redis://:{self.password}@127.0.0.1:{self.port}/0"

    def command(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--requirepass", self.password, "--save", ""]
        return [_program("redis-server"), *options]

    def answers(self):
        try:
            with Redis.from_url(self.url) as client:
                return client.ping()
        except RedisError:
            return False


@contextmanager
def _running(kind):
    with TemporaryDirectory(prefix="fairvalue-server-") as folder:
        server = kind(Path(folder))
        try:
            server.start()
            yield server
        finally:
            server.stop()


def postgres():
    return _running(_Postgres)


def redis():
    return _running(_Redis)
