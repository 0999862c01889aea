"""The home page: what each portfolio books at its latest date, under what waits for the user's role."""

from collections.abc import Mapping

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django.template.defaultfilters import pluralize
from django.urls import reverse

from portfolios.accounts.requests import Request
from portfolios.books.models import Portfolio
from portfolios.review.views.lists import role_lists
from portfolios.runs.bookings import RunBooking, run_bookings
from portfolios.runs.latest import latest_results
from portfolios.runs.models import ContractValuation, Run
from portfolios.runs.views.home import page_of
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.periods import in_words

_ON_A_PAGE = 50
_STATES = {"draft": "Draft", "waiting": "In review", "signed": "Signed"}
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
    bookings = run_bookings([run for run in results.values() if run])
    contracts = ContractValuation.objects.filter(portfolio__in=list(results), archived=False)
    counts = dict(contracts.values_list("portfolio").annotate(Count("pk")))
    rows = {
        portfolio: _row(portfolio, run, bookings[run]) if run else _without_reserves(portfolio, counts)
        for portfolio, run in results.items()
    }
    context = {
        "page": page,
        "active": Table("Latest results", _COLUMNS, [row for each, row in rows.items() if not each.archived]),
        "archived": Table("Archived", _COLUMNS, [row for each, row in rows.items() if each.archived]),
    }
    return render(request, "review/home.html", context | role_lists(request))


def _row(portfolio: Portfolio, run: Run, booked: RunBooking) -> Row:
    """The first reporting basis leads."""
    link = reverse("review:submission", args=[booked.submission]) if booked.submission else ""
    bases, state = booked.bases, Cell(_STATES[booked.state], link=link)
    day = Cell(in_words(run.date), link=reverse("close:valuation", args=[run.valuation_id]))
    figures: Row = [None, None, None, run.money, ""]
    if bases:
        booking = bases[0].booking
        figures = [
            Cell(booking.amount, decimals=run.decimals, style="strong"),
            *(Cell(amount, decimals=run.decimals) for amount in (booking.best_estimate, booking.fair_value)),
            run.money,
            f"{bases[0].name or booking.label}, {booking.side}",
        ]
    return [_name(portfolio), day, *figures, state, portfolio.role.capitalize()]


def _without_reserves(portfolio: Portfolio, contracts: Mapping[int, int]) -> Row:
    valued = Cell("Not yet")
    if count := contracts.get(portfolio.pk):
        valued = Cell(f"{count} contract{pluralize(count)}", link=reverse("contracts:index", args=[portfolio.pk]))
    return [_name(portfolio), valued, None, None, None, portfolio.money, "", "", portfolio.role.capitalize()]


def _name(portfolio: Portfolio) -> Cell:
    return Cell(portfolio.name, link=reverse("runs:latest", args=[portfolio.pk]))
