import pytest

from portfolios.assumptions.services import create_assumption
from portfolios.books.models import Portfolio
from portfolios.books.versions import save_data
from portfolios.runs.bases import usual_bases
from portfolios.runs.valuations import draft, save_valuation
from tests.valuation.review.closes import simulated
from valuation.discounting.curves import Curve


@pytest.fixture
def quarter(people, portfolio):
    """The simulated insurer's valuation at a date, on Solvency II and IFRS 17 unless `bases` says otherwise."""
    actuary, portfolio.currency = people["actuary"], "EUR"
    Portfolio.objects.update(currency="EUR")

    def save_lines(day, noisy):
        for read in simulated(day, noisy).lines:
            line, _ = portfolio.lines.get_or_create(
                name=read.name, business_class="Motor", currency=read.triangles.currency
            )
            for net, side in enumerate((read.triangles.gross, read.triangles.net)):
                for triangle in side.values():
                    based_on = portfolio.valuations.count()
                    save_data(actuary, line, triangle, based_on=based_on, net=bool(net))

    def valuation_at(day, rate=1.15, noisy=False, **fields):
        if (valuation := portfolio.valuations.filter(date=day).first()) is None:
            save_lines(day, noisy)
            valuation = draft(portfolio, day)
        bases = [basis.model_dump(mode="json") for basis in usual_bases(day).values()]
        for name, chosen in ({"bases": bases, "exchange_rates": {"GBP": rate}} | fields).items():
            setattr(valuation, name, chosen)
        return save_valuation(actuary, valuation, reviewed=["interest", "exchange_rates"])

    return valuation_at


@pytest.fixture
def sign(calculated, submit_run, approve):
    return lambda valuation, **proposed: approve(submit_run(calculated(valuation), **{"method": ""} | proposed))


@pytest.fixture
def curve_of(people):
    def stored(currency, day, author=people["actuary"]):
        curve = Curve(terms=(1, 5), rates=(0.03, 0.035), currency=currency, as_at=day)
        return create_assumption(author, "curve", f"{currency} at {day}", curve)

    return stored
