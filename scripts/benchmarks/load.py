"""The compose file's processes on PostgreSQL and Redis, with 200 portfolios of three lines and 10,000 stored runs."""

import json
import os
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

from scripts.benchmarks.measuring import Measurement, seconds
from tests.deployment.clients import PASSWORD, Visitor, paused, rows, seeding
from tests.deployment.stack import Stack, stack

PORTFOLIOS, RUNS_EACH, USERS, QUEUED, LARGE_RUNS, VISITS = 200, 50, 20, 500, 12, 40
SEED = f"""import json
company.add_people({PASSWORD!r})
few = company.query_counts(company.fill(2, 5, lines=3))
run = company.fill({PORTFOLIOS}, {RUNS_EACH}, lines=3)
small, large = company.valuation_of("Small"), company.valuation_of("Large", simulations=100_000, size=40)
print(json.dumps({{
    "pages": company.pages(run),
    "more_queries": max(count - few[name] for name, count in company.query_counts(run).items()),
    "users": company.add_actuaries({USERS}),
    "small": small.pk,
    "large": large.pk,
}}))"""


def measure() -> Iterator[Measurement]:
    first, *others = sorted(os.sched_getaffinity(0))
    with stack(workers=0) as running:
        seeded = json.loads(running.manage(*seeding(SEED)).stdout)
        running.manage(*seeding("from django.db import connection; connection.cursor().execute('ANALYZE')"))
        yield Measurement("Most queries that a page adds from 10 runs to 10,000", seeded["more_queries"], "", most=0)
        yield from _pages(running, seeded["pages"])
        actuary = Visitor(running.address, "actuary")
        running.start_worker(cpu=first)
        alone = _throughput(running, actuary, seeded["large"])
        running.start_worker(cpu=others[0] if others else first)
        together = _throughput(running, actuary, seeded["large"])
        yield Measurement("Large runs, 40 × 40 with 100,000 simulations: one worker", alone, "a min")
        yield Measurement("Two workers against one, each on one thread", together / alone, "times", least=1.6)
        yield from _small_behind_large(running, actuary, seeded)
        yield from _users_at_once(running, seeded)
        yield from _many_at_once(running, actuary, seeded["small"])


def _pages(running: Stack, pages: list[list[str]]) -> Iterator[Measurement]:
    visitors = {role: Visitor(running.address, role) for role in {role for _, role, _ in pages}}
    for name, role, address in pages:
        times = [seconds(partial(visitors[role].page, address)) for _ in range(VISITS)]
        yield Measurement(f"{name}: 95th percentile", 1000 * _slow_end(times), "ms", most=200)


def _throughput(running: Stack, actuary: Visitor, valuation: int) -> float:
    """Runs a minute, once each worker has done one."""
    _queue_and_drain(running, actuary, valuation, len(running.workers))
    return 60 * LARGE_RUNS / _queue_and_drain(running, actuary, valuation, LARGE_RUNS)


def _small_behind_large(running: Stack, actuary: Visitor, seeded: dict[str, Any]) -> Iterator[Measurement]:
    with paused(*running.workers):
        large = [actuary.calculate(seeded["large"]) for _ in range(2 * LARGE_RUNS)]
    small = actuary.calculate(seeded["small"])
    _drain(running)
    [(taken, overtaken)] = rows(
        running,
        """SELECT small.ended_at - small.requested_at,
        (SELECT count(*) FROM runs_run WHERE id = ANY(%s) AND ended_at > small.ended_at)
        FROM runs_run small WHERE id = %s AND state = 'finished'""",
        large,
        small,
    )
    work = f"A small run behind {len(large)} large ones"
    yield Measurement(f"{work}: until it is finished", taken.total_seconds(), "s")
    yield Measurement(f"{work}: those that it overtakes", overtaken, "runs", least=len(large) / 2)


def _users_at_once(running: Stack, seeded: dict[str, Any]) -> Iterator[Measurement]:
    """Each signs in, calculates, and opens every page, with no pause to read."""
    times: list[float] = []

    def errors_of(username: str) -> int:
        try:
            visitor = Visitor(running.address, username)
            visitor.calculate(seeded["small"])
            times.extend([seconds(partial(visitor.page, address)) for *_, address in seeded["pages"]])
        except OSError as error:
            print(f"{username}: {error}")
            return 1
        return 0

    with ThreadPoolExecutor(USERS) as users:
        errors = sum(users.map(errors_of, seeded["users"]))
    yield Measurement(f"{USERS} users at once: errors, and runs not finished", errors + _drain(running), "", most=0)
    yield Measurement(f"{USERS} users at once: a page, 95th percentile", 1000 * _slow_end(times), "ms")
    yield Measurement(f"{USERS} users at once: pages served", USERS / statistics.mean(times), "a s")


def _many_at_once(running: Stack, actuary: Visitor, valuation: int) -> Iterator[Measurement]:
    finished = "SELECT count(*) FROM runs_run WHERE state = 'finished'"
    [(before,)] = rows(running, finished)
    taken = _queue_and_drain(running, actuary, valuation, QUEUED)
    [(after,)] = rows(running, finished)
    yield Measurement(f"{QUEUED} runs queued at once: finished", after - before, "runs", least=QUEUED)
    yield Measurement(f"{QUEUED} runs queued at once: until the last, on two workers", taken, "s")


def _queue_and_drain(running: Stack, actuary: Visitor, valuation: int, count: int) -> float:
    """Seconds from when the workers are let go, with every run waiting."""
    with paused(*running.workers), ThreadPoolExecutor(4) as senders:
        list(senders.map(actuary.calculate, [valuation] * count))
    started = time.time()
    _drain(running)
    [(ended,)] = rows(running, "SELECT max(ended_at) FROM runs_run")
    return ended.timestamp() - started


def _drain(running: Stack) -> int:
    """Wait for the runs to end, looking seldom so as to leave the processors to them. How many are not finished."""
    deadline = time.monotonic() + 600
    while rows(running, "SELECT 1 FROM runs_part LIMIT 1") and time.monotonic() < deadline:
        time.sleep(1)
    return rows(running, "SELECT count(*) FROM runs_run WHERE state <> 'finished'")[0][0]


def _slow_end(times: list[float]) -> float:
    return statistics.quantiles(times, n=20, method="inclusive")[-1]
