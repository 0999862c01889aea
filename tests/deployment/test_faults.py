"""Faults are brought about from outside, by signals. Every run must end once: see `ending`."""

import os
import signal
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.error import HTTPError

import psycopg
import pytest
from redis import Redis

from portfolios.audit.trail import ADVISORY_LOCK
from tests.deployment.clients import PASSWORD, Visitor, paused, rows, seeding
from tests.deployment.services import wait_until
from tests.deployment.stack import stack
from tests.site.serving import fairvalue, serving

# The valuations' ids. Run 1 and run 2 are undisturbed runs of the first two.
QUICK, SLOW, ENDLESS = 1, 2, 3
SEED = seeding(
    f"company.add_people({PASSWORD!r}); company.calculated(company.valuation_of('Quick'));"
    "company.calculated(company.valuation_of('Slow', simulations=100_000, size=40));"
    "company.valuation_of('Endless', simulations=1_000_000, size=100)"
)
ENDINGS = """
    SELECT state, result_hash, error, (SELECT result_hash FROM runs_run WHERE id = run.valuation_id), (
        SELECT count(*) FROM audit_entry WHERE portfolio = run.portfolio_id AND action <> 'run.requested'
        AND substr(subject, 1, length('Run ' || run.number || ':')) = 'Run ' || run.number || ':'
    ) FROM runs_run run WHERE id = {} AND ended_at IS NOT NULL
"""


def ending(query, run):
    """Wait for the run to end, once. The reason if it failed, or else nothing: it has the undisturbed figures."""
    [(state, result, error, undisturbed, entries)] = wait_until(lambda: query(ENDINGS.format(run)), f"run {run} to end")
    assert entries == 1
    assert (state, result) == (("failed", "") if error else ("finished", undisturbed))
    return error


class Site:
    def __init__(self, running):
        self.stack, self.actuary = running, Visitor(running.address, "actuary")
        self.calculate = self.actuary.calculate

    def query(self, text):
        return rows(self.stack, text)

    def finishes(self, *runs):
        return not any(ending(self.query, run) for run in runs)

    @property
    def workers(self):
        return [worker for worker in self.stack.workers if worker.poll() is None]

    def starts(self, run):
        """How many of the run's parts each worker has started."""
        return {worker: worker.log.count(f'Started a part of run {run}"') for worker in self.workers}

    def next_to_start(self, run, before=None):
        def started():
            return [worker for worker, count in self.starts(run).items() if count > (before or {}).get(worker, 0)]

        return wait_until(started, f"a worker to start on run {run}")[0]

    def redis(self):
        return Redis.from_url(self.stack.broker.url)

    @contextmanager
    def workers_paused(self):
        with paused(*self.workers), self.redis() as redis:
            wait_until(lambda: not redis.info("clients")["blocked_clients"], "their last requests to expire")
            yield redis


def kill(worker):
    worker.signal_group(signal.SIGKILL)
    worker.wait()


def signal_pool(worker, number):
    """Only the process that does the work, and not the one that supervises it."""
    [child] = Path(f"/proc/{worker.pid}/task/{worker.pid}/children").read_text().split()
    os.kill(int(child), number)


@pytest.fixture(scope="module")
def shared_site():
    with stack(workers=2, RUN_LEASE_SECONDS=3) as running:
        running.manage(*SEED)
        yield Site(running)


@pytest.fixture
def site(shared_site):
    if shared_site.stack.web.poll() is not None:
        shared_site.stack.up(workers=0)
    while len(shared_site.workers) < 2:
        shared_site.stack.start_worker()
    return shared_site


@pytest.fixture
def impatient_site(shared_site, monkeypatch):
    """With one worker. Every process starts again, since a message carries its sender's time limit."""
    shared_site.stack.down()
    monkeypatch.setitem(shared_site.stack.variables, "RUN_TIME_LIMIT_SECONDS", "3")
    shared_site.stack.up(workers=1)
    yield shared_site
    shared_site.stack.down()


def test_a_worker_is_killed_in_mid_run(site):
    kill(site.next_to_start(run := site.calculate(SLOW)))
    assert site.finishes(run)
    assert list(site.starts(run).values()) == [2]


def test_a_paused_worker_wakes_after_another_has_finished_its_run(site):
    sleeper = site.next_to_start(run := site.calculate(SLOW))
    with paused(sleeper):
        assert site.finishes(run)
    wait_until(lambda: f"Left a part of run {run}," in sleeper.log, "the worker to give up its part")
    assert site.finishes(run)


def test_a_worker_that_is_paused_while_it_holds_the_trail_loses_its_lock(site):
    with psycopg.connect(site.stack.database.url) as other_writer:
        with paused(*site.workers):
            run = site.calculate(QUICK)
            other_writer.execute("SELECT pg_advisory_xact_lock(%s)", [ADVISORY_LOCK])
        wait_until(lambda: site.query("SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"), "the end")
        sleeper = max(site.workers, key=last_start)
        with paused(sleeper):
            other_writer.commit()
            assert site.finishes(site.calculate(QUICK), run)
    wait_until(lambda: f"run {run} lost the database" in sleeper.log, "the worker to find its session gone")
    assert site.finishes(run)


def last_start(worker):
    """Log lines begin with their time."""
    return max((line for line in worker.log.splitlines() if "Started a part" in line), default="")


def test_redis_is_down_when_calculate_is_pressed(site):
    site.stack.broker.stop()
    try:
        run = site.calculate(QUICK)
        assert site.query(f"SELECT state FROM runs_run WHERE id = {run}") == [("waiting",)]
    finally:
        site.stack.broker.start()
    assert site.finishes(run)


def test_redis_restarts_empty_with_runs_waiting(site):
    with site.workers_paused() as redis:
        runs = [site.calculate(QUICK) for _ in range(3)]
        wait_until(lambda: redis.llen("small") >= 3, "the runs to be queued")
        site.stack.broker.stop()
        site.stack.broker.start()
    assert site.finishes(*runs)


def test_one_message_is_delivered_twice(site):
    with site.workers_paused() as redis:
        run = site.calculate(SLOW)
        redis.lpush("large", wait_until(lambda: redis.lindex("large", 0), "the message"))
    assert site.finishes(run)
    assert sum(site.starts(run).values()) == 2, "its line and its join, once each"


def test_postgresql_restarts_in_mid_run(site):
    worker = site.next_to_start(run := site.calculate(SLOW))
    with paused(worker):
        site.stack.database.stop()
    try:
        wait_until(lambda: f"run {run} lost the database" in worker.log, "the worker to miss the database")
        with pytest.raises(HTTPError) as refusal:
            site.actuary.page("/")
        refusal.value.close()
    finally:
        site.stack.database.start()
    assert site.finishes(run)
    assert all("Margins" in site.actuary.page(f"/runs/{run}/") for _ in range(20))


def test_a_large_import_outlives_its_worker(site):
    payments = (f"C{at},{2015 + at % 5}-01-15,{2019 + at % 3}-03-17,100\n" for at in range(200_000))
    with site.workers_paused():
        draft = site.actuary.post(
            "/portfolios/1/import/", text="Claim,Loss date,Payment date,Amount\n" + "".join(payments)
        )
        first = site.workers[0]
        first.signal_group(signal.SIGCONT)
        state = f"SELECT state, tries FROM imports_import WHERE id = {draft} AND tries > 0"
        wait_until(lambda: site.query(state), "the reading to start")
        kill(first)
        assert site.query(state) == [("reading", 1)]
    wait_until(lambda: site.query(f"{state} AND state = 'read'"), "the reading to end")
    assert "20,000,000" in site.actuary.page(f"/imports/{draft}/")


def test_a_run_that_always_crashes_its_worker_fails_and_others_go_on(site):
    run, others, before = site.calculate(ENDLESS), [], {}
    for _ in range(3):
        worker = site.next_to_start(run, before)
        before = site.starts(run)
        signal_pool(worker, signal.SIGKILL)
        others.append(site.calculate(QUICK))
    assert ending(site.query, run) == "It was tried 3 times. The last time, its worker stopped or hung."
    assert site.finishes(*others)


def test_a_run_that_hangs_and_then_passes_its_time_limit_fails_and_others_go_on(impatient_site):
    site = impatient_site
    signal_pool(site.next_to_start(run := site.calculate(ENDLESS)), signal.SIGSTOP)
    other = site.calculate(QUICK)
    assert ending(site.query, run).startswith("It was tried 3 times.")
    assert f"A part of run {run} passed its time limit" in site.workers[0].log
    assert site.finishes(other)


def test_the_embedded_server_is_killed_in_mid_run(tmp_path):
    folder = tmp_path / "data"

    def query(text):
        with closing(sqlite3.connect(folder / "fairvalue.sqlite3", timeout=30)) as connection:
            return connection.execute(text).fetchall()

    with serving(folder) as server:
        seeded = fairvalue(folder, "manage", *SEED)
        assert seeded.returncode == 0, seeded.stderr
        run = Visitor(server.address, "actuary").calculate(SLOW)
        under_way = f"SELECT 1 FROM runs_part WHERE run_id = {run} AND state = 'running'"
        wait_until(lambda: query(under_way), "the run to start")
        server.stop(signal.SIGKILL)
    assert query(under_way)
    with serving(folder):
        assert not ending(query, run)
