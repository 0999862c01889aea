"""The simulated insurer's portfolio: Motor liability and Property in euros, and UK motor in sterling."""

from datetime import date

from fairvalue_site.demo import simulated
from portfolios.books.services import create_portfolio, set_member
from portfolios.imports.services import import_file

YEAR_END, MARCH, JUNE = date(2025, 12, 31), date(2026, 3, 31), date(2026, 6, 30)


def insurer(people, as_at=MARCH, noisy=False, lines=simulated.LINES):
    """In euros, with its extract at that date imported, and no valuation yet."""
    portfolio = create_portfolio(people["actuary"], name="Simulated insurer", currency="EUR")
    for role in ("reviewer", "auditor"):
        set_member(people["actuary"], portfolio, people[role], role)
    import_quarter(people, portfolio, as_at, noisy, lines)
    return portfolio


def import_quarter(people, portfolio, as_at, noisy=False, lines=simulated.LINES, **confirmed):
    """The versions that it adds. A file that is older than the data needs `older="restate"` or `older="replace"`."""
    content = simulated.extract(as_at, noisy, lines)
    return import_file(people["actuary"], portfolio, f"extract-{as_at}.csv", content, confirmed=confirmed)
