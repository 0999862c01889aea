"""A company's portfolios, stored quickly: one run is calculated and signed, and the rest are copies of it."""

from itertools import product

import numpy as np
from django.db import connection
from django.db.models import Subquery
from django.test import Client
from django.test.utils import CaptureQueriesContext

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.audit.models import Entry
from portfolios.books.models import Member, Portfolio, Role
from portfolios.books.services import create_line, create_portfolio
from portfolios.books.versions import save_data
from portfolios.review.deciding import decide
from portfolios.review.models import Decision, Submission, Verdict
from portfolios.review.proposals import Proposal
from portfolios.review.submitting import drafted, submit
from portfolios.runs.models import Run
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import current_valuation
from portfolios.runs.work.computing import compute
from scripts.benchmarks.made_up import paid_rows
from tests.examples import published
from valuation.reading.triangles import read_triangle


def add_people(password):
    for role in Role.values:
        User.objects.create_user(role, password=password, creates_portfolios=True)


def add_actuaries(count):
    """Their usernames. Each has the first actuary's password, and a place in every portfolio."""
    password = User.objects.get(username=Role.ACTUARY).password
    users = [User.objects.create(username=f"actuary{number}", password=password) for number in range(count)]
    places = product(Portfolio.objects.all(), users)
    Member.objects.bulk_create(Member(portfolio=each, user=user, role=Role.ACTUARY) for each, user in places)
    return [user.username for user in users]


def valuation_of(name, lines=1, simulations=0, size=None):
    """Of a new portfolio of the actuary's. Each line is the Taylor-Ashe triangle, or a made-up one of that `size`."""
    actuary = User.objects.get(username=Role.ACTUARY)
    triangle = _made_up(size) if size else published("taylor-ashe")
    portfolio = create_portfolio(actuary, name=name, currency="GBP")
    for number in range(1, lines + 1):
        line = create_line(actuary, portfolio, name=f"Line {number}", business_class="Liability", source="triangle")
        save_data(actuary, line, triangle, based_on=0)
    valuation = current_valuation(actuary, portfolio)
    valuation.simulations = simulations
    valuation.save()
    return valuation


def _made_up(size):
    ages = [12 * age for age in range(1, size + 1)]
    rows = paid_rows(size, np.random.default_rng(1))
    table = [["Year", *ages], *([year, *row] for year, row in enumerate(rows, 2025 - size))]
    return read_triangle("\n".join(",".join(map(str, row)) for row in table).encode()).triangle


def calculated(valuation):
    compute(pk := freeze_run(User.objects.get(username=Role.ACTUARY), valuation).pk)
    return Run.objects.get(pk=pk)


@trail.writing()
def fill(portfolios, runs_each, lines):
    """Add portfolios for the users named after the roles. Each has a signed and a waiting submission.

    Returns the calculated run. The copies' entries in the trail are there to be listed, and would not verify.
    """
    actuary, reviewer, auditor = (User.objects.get(username=role) for role in Role.values)
    valuations = [valuation_of(f"Portfolio {number:03}", lines) for number in range(portfolios)]
    for valuation in valuations:
        valuation.portfolio.members.create(user=reviewer, role=Role.REVIEWER)
        valuation.portfolio.members.create(user=auditor, role=Role.AUDITOR)
    run = calculated(valuations[0])
    original = signed(run, actuary, reviewer)
    for valuation in valuations:
        runs = _copy_runs(run, valuation, runs_each)
        _copy_submissions(original, runs[-1])
        _copy_entries(run, runs)
    return run


def pages(run):
    """The lists and dashboards: each one's name, who opens it, and its address."""
    of_portfolio = {"Valuations and runs": "valuations", "Sign-off": "sign-off", "A portfolio's trail": "trail"}
    of_run = ("", "lines/1/", "reserve/", "workings/", "factors/", "inputs/", "allocation/", "compare/")
    return [
        *((f"Home, for the {role}", role, "/") for role in Role.values),
        ("Factors across portfolios", "actuary", "/factors/"),
        ("The whole trail", "auditor", "/trail/"),
        *((name, "actuary", f"/portfolios/{run.portfolio_id}/{path}/") for name, path in of_portfolio.items()),
        *((f"A run: {path.strip('/') or 'comparison'}", "actuary", f"/runs/{run.pk}/{path}") for path in of_run),
    ]


def query_counts(run):
    return {name: _query_count(role, address) for name, role, address in pages(run)}


def _query_count(role, address):
    client = Client(headers={"host": "127.0.0.1"})
    client.force_login(User.objects.get(username=role), backend="django.contrib.auth.backends.ModelBackend")
    with CaptureQueriesContext(connection) as queries:
        assert client.get(address).status_code == 200
    return len(queries)


def signed(run, actuary, reviewer, proposal=None):
    proposal = proposal or Proposal(method="straw_man", reasons="As before.")
    explanations = {check.key: "Known." for check in drafted(actuary, run, proposal).checks}
    submission = submit(actuary, run, proposal.changed(explanations=explanations))
    decide(reviewer, Submission.objects.with_state().get(pk=submission.pk), Verdict.APPROVED)
    return submission


def _copy(original, **changes):
    fields = {field.attname: getattr(original, field.attname) for field in original._meta.fields}
    return type(original)(**fields | {original._meta.pk.attname: None} | changes)


def _copy_runs(run, valuation, count):
    """The database copies the documents itself, which is far quicker than sending them."""
    documents = {
        name: Subquery(Run.objects.filter(pk=run.pk).order_by().values(name))
        for name in ("input_json", "result_json", "summary_json")
    }
    owner = {"portfolio_id": valuation.portfolio_id, "valuation_id": valuation.pk}
    numbers = range(valuation.runs.count() + 1, count + 1)
    return Run.objects.bulk_create(_copy(run, number=number, **owner, **documents) for number in numbers)


def _copy_submissions(signed, run):
    for number in range(run.portfolio.submissions.count() + 1, 3):
        copy = _copy(signed, portfolio_id=run.portfolio_id, run_id=run.pk, number=number)
        copy.save()
        if number == 1:
            _copy(Decision.objects.get(submission=signed), submission_id=copy.pk).save()


def _copy_entries(run, copies):
    portfolio = copies[0].portfolio_id
    originals = Entry.objects.filter(portfolio=run.portfolio_id, action__startswith="run.")[:2]
    number, place = Entry.objects.last().number, Entry.objects.filter(portfolio=portfolio).count()
    Entry.objects.bulk_create(
        _copy(entry, number=number + count, portfolio=portfolio, place=place + count)
        for count, (_, entry) in enumerate(product(copies, originals), 1)
    )
