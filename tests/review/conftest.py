import pytest

from portfolios.assumptions.services import create_assumption
from portfolios.runs.bases import usual_bases
from portfolios.runs.valuations import draft, save_valuation
from tests.insurer import import_quarter
from valuation.discounting.curves import Curve


@pytest.fixture
def quarter(people, portfolio):
    """The simulated insurer's valuation at a date, on Solvency II and IFRS 17 unless `bases` says otherwise."""
    actuary, portfolio.currency = people["actuary"], "EUR"
    portfolio.save()

    def valuation_at(day, rate=1.15, **fields):
        if (valuation := portfolio.valuations.filter(date=day).first()) is None:
            import_quarter(people, portfolio, day)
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
