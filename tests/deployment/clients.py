"""What the tests of faults and the load benchmark do to an installation from outside."""

import re
import signal
from contextlib import contextmanager
from urllib.parse import urlencode

import psycopg

from tests.deployment.stack import ROOT
from tests.site.serving import Server

PASSWORD = "for this installation only"


def seeding(statement):
    """The arguments of `fairvalue manage` that run a statement with tests/company.py at hand."""
    preamble = f"import sys; sys.path.append({str(ROOT)!r}); from tests import company"
    return ["shell", "--no-imports", "--command", f"{preamble}; {statement}"]


def rows(stack, query, *values):
    with psycopg.connect(stack.database.url) as connection:
        return connection.execute(query, values).fetchall()


@contextmanager
def paused(*workers):
    for worker in workers:
        worker.signal_group(signal.SIGSTOP)
    try:
        yield
    finally:
        for worker in workers:
            worker.signal_group(signal.SIGCONT)


class Visitor(Server):
    """Someone who is signed in to the pages."""

    def __init__(self, address, username):
        super().__init__(None)
        self.printed = address
        self.token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.sign_in(username, PASSWORD))[1]

    def post(self, path, **fields):
        """The id in the address that it leads to."""
        with self.open(path, self._form(fields)) as response:
            return int(re.search(r"/(\d+)/$", response.url)[1])

    def calculate(self, valuation):
        """The run's id, which is the highest on the close."""
        close = self.page(f"/valuations/{valuation}/calculate/", self._form({}))
        return max(map(int, re.findall(r'"/runs/(\d+)/', close)))

    def _form(self, fields):
        return urlencode(fields | {"csrfmiddlewaretoken": self.token}).encode()
