"""The home page: what each portfolio books at its latest date, under what waits for the user's role."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import render
from django.template.defaultfilters import pluralize
from django.urls import reverse

from portfolios.accounts.requests import Request
from portfolios.books.models import Portfolio
from portfolios.close.bookings import submission_of, submitted_bases, summary_bases
from portfolios.review.models import Submission
from portfolios.review.views.lists import role_lists
from portfolios.runs.models import ContractValuation, Run
from portfolios.runs.selectors import latest_results
from portfolios.runs.views.home import page_of
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.periods import in_words

_ON_A_PAGE = 50
_STATES = {"waiting": "In review", "signed": "Signed"}
_COLUMNS = (
    *(Column(label, "text") for label in ("Portfolio", "Valued at")),
    Column("Booked margin"),
    Column("Discounted best estimate"),
    Column("With the margin"),
    *(Column(label, "text") for label in ("Amounts in", "Basis", "State", "Your role")),
)


def home(request: Request) -> HttpResponse:
    page = page_of(request, Portfolio.objects.visible_to(request.user), _ON_A_PAGE)
    results = latest_results(page)
    submissions = _submissions([run for run in results.values() if run])
    contracts = ContractValuation.objects.filter(portfolio__in=list(results), archived=False)
    counts = dict(contracts.values_list("portfolio").annotate(Count("pk")))
    rows = {
        portfolio: _row(portfolio, run, submissions[portfolio.pk]) if run else _without_reserves(portfolio, counts)
        for portfolio, run in results.items()
    }
    context = {
        "page": page,
        "active": Table("Latest results", _COLUMNS, [row for each, row in rows.items() if not each.archived]),
        "archived": Table("Archived", _COLUMNS, [row for each, row in rows.items() if each.archived]),
    }
    return render(request, "review/home.html", context | role_lists(request))


def _submissions(runs: Sequence[Run]) -> dict[int, list[Submission]]:
    """By portfolio, newest first: those of the runs' dates, and for a run that has none, the last one signed."""
    of_reserves = Submission.objects.with_state().filter(run__contract=None)
    dates = {run.portfolio_id: run.date for run in runs}
    listed = of_reserves.filter(portfolio__in=dates).filter(Q(verdict=None) | Q(verdict="approved", superseded=False))
    wanted: dict[int, list[int]] = defaultdict(list)
    for pk, portfolio, day in listed.values_list("pk", "portfolio", "date"):
        if day == dates[portfolio] or (day < dates[portfolio] and not wanted[portfolio]):
            wanted[portfolio].append(pk)
    found: dict[int, list[Submission]] = defaultdict(list)
    for submission in of_reserves.filter(pk__in=[pk for pks in wanted.values() for pk in pks]):
        found[submission.portfolio_id].append(submission)
    return found


def _row(portfolio: Portfolio, run: Run, submissions: Sequence[Submission]) -> Row:
    """The first reporting basis leads."""
    submission = submission_of(run, submissions)
    signed = next((each for each in submissions if each.is_signed), None)
    bases = submitted_bases(submission) if submission else summary_bases(run, signed)
    state = Cell(_STATES[submission.state], link=submission.get_absolute_url()) if submission else Cell("Draft")
    figures: Row = [None, None, None, run.money, ""]
    if bases:
        booking = bases[0].booking
        figures = [
            Cell(booking.amount, decimals=run.decimals, style="strong"),
            *(Cell(amount, decimals=run.decimals) for amount in (booking.best_estimate, booking.fair_value)),
            run.money,
            f"{bases[0].name or booking.label}, {booking.side}",
        ]
    return [_name(portfolio), in_words(run.date), *figures, state, portfolio.role.capitalize()]


def _without_reserves(portfolio: Portfolio, contracts: Mapping[int, int]) -> Row:
    valued = Cell("Not yet")
    if count := contracts.get(portfolio.pk):
        valued = Cell(f"{count} contract{pluralize(count)}", link=reverse("contracts:index", args=[portfolio.pk]))
    return [_name(portfolio), valued, None, None, None, portfolio.money, "", "", portfolio.role.capitalize()]


def _name(portfolio: Portfolio) -> Cell:
    return Cell(portfolio.name, link=reverse("runs:latest", args=[portfolio.pk]))
