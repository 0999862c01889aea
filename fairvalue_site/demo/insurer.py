"""A simulated insurer's quarterly close: the year-end is signed, and March is calculated but not yet submitted."""

from datetime import date

from fairvalue_site.demo import simulated
from fairvalue_site.demo.steps import add_curve, add_team, calculate, submit_with_ledger
from portfolios.accounts.models import User
from portfolios.books.models import Portfolio
from portfolios.books.services import create_portfolio
from portfolios.imports.services import import_file
from portfolios.review.deciding import decide
from portfolios.review.models import Verdict
from portfolios.runs.bases import usual_bases
from portfolios.runs.correlations import as_pairs
from portfolios.runs.models import Scenario, Valuation
from portfolios.runs.next_quarter import next_valuation
from portfolios.runs.scenarios.services import save_scenario
from portfolios.runs.valuations import save_valuation
from valuation.margins.standard_formula import correlations
from valuation.scenarios import Variation

NAME = "A simulated insurer"
YEAR_END, MARCH = date(2025, 12, 31), date(2026, 3, 31)

_LINES = (*simulated.LINES, simulated.SimulatedLine("General liability", "EUR", 35e6, unpaid_decay=0.9, retention=0.6))
_SEGMENTS = {"Motor liability": "1", "Property": "4", "UK motor": "1", "General liability": "5"}
_EUROS_TO_THE_POUND = {YEAR_END: 1.15, MARCH: 1.17}
_SPOT_RATES = {
    YEAR_END: {"EUR": (0.021, 0.025, 0.029), "GBP": (0.036, 0.037, 0.040)},
    MARCH: {"EUR": (0.023, 0.026, 0.029), "GBP": (0.038, 0.039, 0.042)},
}
_SCENARIOS = {
    "Higher inflation": Variation(inflation=0.02),
    "Cape Cod on recent years": Variation(method="paid_cape_cod", newest_origins=2),
}
_RATIONALE = "The volume-weighted chain ladder, with the standard formula's correlations, as our policy has it."


def load(actuary: User, reviewer: User, auditor: User) -> None:
    portfolio = create_portfolio(actuary, name=NAME, currency="EUR", decimals=0)
    add_team(actuary, portfolio, reviewer, auditor)

    year_end = _with_policy(actuary, _open_quarter(actuary, portfolio, YEAR_END))
    decide(reviewer, submit_with_ledger(actuary, calculate(actuary, year_end), reasons=_RATIONALE), Verdict.APPROVED)

    march = save_valuation(actuary, _open_quarter(actuary, portfolio, MARCH), reviewed=["interest", "exchange_rates"])
    for name, variation in _SCENARIOS.items():
        save_scenario(actuary, Scenario(valuation=march), name, variation)
    calculate(actuary, march)


def _open_quarter(actuary: User, portfolio: Portfolio, day: date) -> Valuation:
    """Unsaved. It finds the curves of its date in the library."""
    extract = simulated.extract(day, noisy=True, lines=_LINES)
    import_file(actuary, portfolio, f"extract-{day}.csv", extract, note="Simulated for the demo.")
    for currency, rates in _SPOT_RATES[day].items():
        add_curve(actuary, currency, day, rates)
    valuation = next_valuation(portfolio)
    valuation.exchange_rates = {"GBP": _EUROS_TO_THE_POUND[day]}
    return valuation


def _with_policy(actuary: User, valuation: Valuation) -> Valuation:
    segments = {line: _SEGMENTS[line.name] for line in valuation.portfolio.lines.all()}
    valuation.bases = [basis.model_dump(mode="json") for basis in usual_bases(valuation.date).values()]
    valuation.correlations = as_pairs(correlations(list(segments.values())), list(segments))
    return save_valuation(actuary, valuation)
