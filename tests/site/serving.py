"""The `fairvalue` command as its own process, outside the checkout. FAIRVALUE_COMMAND names another installation's."""

import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from threading import Timer
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

COMMAND = os.environ.get("FAIRVALUE_COMMAND", Path(sys.executable).with_name("fairvalue"))
_OF_THE_TESTS = ("DJANGO_SETTINGS_MODULE", "FAIRVALUE_DATA_DIR", "PYTHONPATH", "PYTHONUNBUFFERED")


def _launch(folder, arguments, **variables):
    environment = {name: value for name, value in os.environ.items() if name not in _OF_THE_TESTS}
    return {
        "args": [COMMAND, *map(str, arguments), "--data-dir", folder],
        "env": environment | variables,
        "cwd": folder.parent,
        "text": True,
    }


def fairvalue(folder, *arguments, **variables):
    return subprocess.run(**_launch(folder, arguments, **variables), capture_output=True, timeout=60)


class Server:
    def __init__(self, process):
        self.process = process
        self.printed = ""
        self.browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def read_until(self, words):
        for line in self.process.stdout:
            self.printed += line
            if words in line:
                return
        raise AssertionError(f"The server ended without saying {words!r}:\n{self.printed}")

    @property
    def address(self):
        return re.search(r"http://127\.0\.0\.1:\d+", self.printed)[0]

    def open(self, path, data=None):
        return self.browser.open(self.address + path, data, timeout=30)

    def page(self, path, data=None):
        with self.open(path, data) as response:
            return response.read().decode()

    def sign_in(self, username, password):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.page("/"))[1]
        form = {"username": username, "password": password, "csrfmiddlewaretoken": token}
        return self.page("/sign-in/", urlencode(form).encode())

    def stop(self, how=signal.SIGTERM):
        """The exit status, and what was printed after the greeting."""
        self.process.send_signal(how)
        rest = self.process.stdout.read()
        return self.process.wait(), rest


@contextmanager
def serving(folder, *options, until="Ctrl+C", patience=120):
    launch = _launch(folder, ["serve", "--port", 0, *options])
    with subprocess.Popen(**launch, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        watchdog = Timer(patience, process.kill)
        watchdog.start()
        try:
            server = Server(process)
            server.read_until(until)
            yield server
        finally:
            watchdog.cancel()
            process.kill()
