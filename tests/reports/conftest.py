"""Two signed quarters of the simulated insurer, each from its own file."""

from datetime import date

import pytest

from fairvalue_site.demo.simulated import extract
from portfolios.books.models import DataVersion
from portfolios.books.versions import save_data
from portfolios.runs.bases import usual_bases
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import draft, save_valuation
from portfolios.runs.work.computing import compute
from portfolios.uploads.models import Upload
from valuation.reading.extracts.reader import read_extract

DECEMBER, MARCH = date(2025, 12, 31), date(2026, 3, 31)


def imported(actor, portfolio, text, name):
    upload = Upload.objects.create(name=name, content=text.encode(), size=len(text), uploaded_by=actor)
    for read in read_extract(text).lines:
        line, _ = portfolio.lines.get_or_create(
            name=read.name, business_class="Motor", currency=read.triangles.currency
        )
        for net, side in ((False, read.triangles.gross), (True, read.triangles.net)):
            for quantity, triangle in side.items():
                earlier = line.latest(DataVersion.kind_of(net, quantity))
                save_data(actor, line, triangle, based_on=earlier.number if earlier else 0, net=net, upload=upload)


@pytest.fixture
def valued(people, portfolio):
    """Import a quarter's file, and save its valuation on Solvency II and IFRS 17."""
    portfolio.name, portfolio.currency = "Insurer", "EUR"
    portfolio.save()

    def valuation_at(day, rate, text=None):
        imported(people["actuary"], portfolio, text or extract(day), f"{day}.csv")
        valuation = draft(portfolio, day)
        valuation.exchange_rates, valuation.curve, valuation.flat_rate = {"GBP": rate}, None, 0.04
        valuation.bases = [basis.model_dump(mode="json") for basis in usual_bases(day).values()]
        return save_valuation(people["actuary"], valuation, reviewed=["interest", "exchange_rates"])

    return valuation_at


@pytest.fixture
def closed(people, submit_run, approve):
    def signed(valuation, **proposed):
        run = freeze_run(people["actuary"], valuation)
        for each in (run, *run.side_runs.all()):
            compute(each.pk)
        run.refresh_from_db()
        return approve(submit_run(run, method="", **proposed))

    return signed


@pytest.fixture
def second_quarter(valued, closed):
    closed(valued(DECEMBER, 1.2))
    return closed(valued(MARCH, 1.15))
