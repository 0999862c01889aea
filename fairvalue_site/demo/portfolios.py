"""The sample portfolios: two insurers, the GIRO paper's examples, two published triangles, and contracts."""

from datetime import date

from fairvalue_site.demo import contracts, insurer, us_insurer
from fairvalue_site.demo.steps import add_team, calculate, import_sample
from portfolios.accounts.models import User
from portfolios.assumptions.built_in import giro_long_tail, giro_short_tail
from portfolios.books.models import Line, Portfolio
from portfolios.books.services import create_line, create_portfolio
from portfolios.books.versions import save_data
from portfolios.runs.models import Valuation
from portfolios.runs.valuations import current_valuation, draft, save_valuation
from valuation import giro
from valuation.reserving.sources import PatternedReserve, Unpaid

_TRIANGLES = (
    ("Taylor-Ashe", "taylor-ashe.csv", "Taylor and Ashe (1983). The origin years and the currency are nominal."),
    ("RAA", "raa.csv", "Reinsurance Association of America (1991)."),
)


def load(actuary: User, reviewer: User, auditor: User) -> None:
    insurer.load(actuary, reviewer, auditor)
    for valuation in (_giro(actuary), *(_published(actuary, *triangle) for triangle in _TRIANGLES)):
        add_team(actuary, valuation.portfolio, reviewer, auditor)
        calculate(actuary, valuation)
    us_insurer.load(actuary, reviewer, auditor)
    contracts.load(actuary, reviewer, auditor)


def _giro(actuary: User) -> Valuation:
    portfolio = create_portfolio(
        actuary, name="GIRO 2006 examples", currency="GBP", unit=Portfolio.Unit.MILLIONS, decimals=0
    )
    for name, business_class, payments, pattern in (
        ("Long tail", "Liability", giro.LONG_TAIL_PAYMENTS, giro_long_tail()),
        ("Short tail", "Motor", giro.SHORT_TAIL_PAYMENTS, giro_short_tail()),
    ):
        line = create_line(actuary, portfolio, name=name, business_class=business_class, source=Line.Source.PATTERN)
        reserve = PatternedReserve(unpaid=(Unpaid(amount=sum(payments)),), pattern=pattern.pattern())
        save_data(actuary, line, reserve, based_on=0, pattern=pattern, note="GIRO (2006), table 9.8-1.")
    valuation = draft(portfolio, date(2005, 12, 31))
    valuation.timing = Valuation.Timing.END
    return save_valuation(actuary, valuation)


def _published(actuary: User, name: str, file: str, credit: str) -> Valuation:
    portfolio = create_portfolio(actuary, name=name, currency="USD", decimals=0)
    line = create_line(actuary, portfolio, name="Liability", business_class="Liability", source=Line.Source.TRIANGLE)
    import_sample(actuary, portfolio, file, credit, line)
    return current_valuation(actuary, portfolio)
