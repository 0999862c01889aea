"""The compose file's own commands, with its environment, as plain processes on loopback."""

import os
import re
import secrets
import shlex
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from tests.deployment.services import free_port, postgres, redis, wait_until

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
_VARIABLE = re.compile(r"\$\$|\$\{(\w+):([-?])([^}]*)\}")


def bare_environment(home):
    """As in a container: the commands on the path, and nothing of the tests' own settings."""
    return {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.defpath}", "HOME": str(home), "LANG": "C.UTF-8"}


class Process(subprocess.Popen):
    """In a process group of its own, as a container's processes are."""

    def __init__(self, command, log_path, **options):
        self.log_path = log_path
        with log_path.open("a") as log:
            super().__init__(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, process_group=0, **options)

    @property
    def log(self):
        return self.log_path.read_text()

    def signal_group(self, number):
        with suppress(ProcessLookupError):
            os.killpg(self.pid, number)


class Stack:
    """`variables` are what a user would write in .env."""

    def __init__(self, folder, database, broker, variables):
        self.folder, self.database, self.broker, self.port = folder, database, broker, free_port()
        self.address = f"http://127.0.0.1:{self.port}"
        self.variables = {
            "SECRET_KEY": secrets.token_hex(32),
            "SITE_URL": self.address,
            "POSTGRES_PASSWORD": database.password,
            "REDIS_PASSWORD": broker.password,
        } | {name: str(value) for name, value in variables.items()}
        self.processes, self.workers = [], []

    def _resolved(self, text):
        def value(match):
            if match[0] == "$$":
                return "$"
            assert match[2] == "-" or self.variables.get(match[1]), match[3]
            return self.variables.get(match[1]) or match[3]

        ports = {"postgres:5432": self.database.port, "redis:6379": self.broker.port}
        ports |= {"0.0.0.0:8000": self.port, "127.0.0.1:8000": self.port}
        hosts = "|".join(map(re.escape, ports))
        return _VARIABLE.sub(value, re.sub(hosts, lambda match: f"127.0.0.1:{ports[match[0]]}", text))

    def environment(self, service="web"):
        own = {name: self._resolved(value) for name, value in SERVICES[service]["environment"].items()}
        return bare_environment(self.folder) | self.variables | own

    def start(self, service, before=()):
        command = [*before, *shlex.split(self._resolved(SERVICES[service]["command"]))]
        log_path = self.folder / f"{len(self.processes)}-{service}.log"
        self.processes.append(Process(command, log_path, env=self.environment(service), cwd=self.folder))
        return self.processes[-1]

    def start_worker(self, cpu=None):
        """Returns once it takes work. With `cpu`, it is held to that processor."""
        worker = self.start("worker", () if cpu is None else ("taskset", "--cpu-list", str(cpu)))
        self.workers.append(worker)
        self._wait_for(worker, lambda: " ready." in worker.log)
        return worker

    def run(self, service, command, **options):
        """As `docker compose exec` would."""
        options = {"capture_output": True, "text": True, "timeout": 300} | options
        return subprocess.run(command, env=self.environment(service), cwd=self.folder, **options)

    def manage(self, *arguments, check=True, **options):
        done = self.run("web", ["fairvalue", "manage", *map(str, arguments)], **options)
        assert not (check and done.returncode), f"{done.stdout}{done.stderr}"
        return done

    def is_healthy(self, service):
        kind, *words = map(self._resolved, SERVICES[service]["healthcheck"]["test"])
        return self.run(service, words if kind == "CMD" else ["sh", "-c", *words]).returncode == 0

    def status_of(self, path):
        """None, if nothing listens."""
        connection = HTTPConnection("127.0.0.1", self.port, timeout=30)
        try:
            connection.request("GET", path)
            return connection.getresponse().status
        except ConnectionError:
            return None
        finally:
            connection.close()

    def _wait_for(self, process, condition):
        wait_until(lambda: process.poll() is not None or condition(), process.log_path.name)
        assert process.poll() is None, process.log

    def up(self, workers):
        self.migration = self.start("migrate")
        assert self.migration.wait(300) == 0, self.migration.log
        self.web, self.scheduler = self.start("web"), self.start("scheduler")
        for _ in range(workers):
            self.start_worker()
        self._wait_for(self.web, lambda: self.status_of("/healthz"))

    def down(self):
        for process in self.processes:
            process.signal_group(signal.SIGKILL)
            process.wait()


@contextmanager
def stack(workers=1, **environment):
    with postgres() as database, redis() as broker, TemporaryDirectory(prefix="fairvalue-stack-") as folder:
        running = Stack(Path(folder), database, broker, environment)
        try:
            running.up(workers)
            yield running
        finally:
            running.down()
