"""Four lines of one US insurer, from the Casualty Actuarial Society's loss reserving database.

Its first year-end is signed, and the second waits for review. All but the triangles is made up for the demo.
"""

from datetime import date

from fairvalue_site.demo.steps import add_curve, add_team, calculate, import_sample, submit_with_ledger
from portfolios.accounts.models import User
from portfolios.books.models import Line, Portfolio
from portfolios.books.services import create_line, create_portfolio
from portfolios.review.deciding import decide
from portfolios.review.models import Verdict
from portfolios.runs.choices import Ceding
from portfolios.runs.correlations import as_pairs
from portfolios.runs.models import Valuation
from portfolios.runs.next_quarter import next_valuation
from portfolios.runs.valuations import save_valuation
from valuation.margins.capital import StandardFormula
from valuation.margins.standard_formula import correlations

CREDIT = "Casualty Actuarial Society, from NAIC Schedule P: company 715. Its incurred amounts include IBNR."

# Each line's class and Solvency II segment.
_LINES = {
    "Private passenger auto": ("Motor", "1"),
    "Commercial auto": ("Motor", "1"),
    "Other liability": ("Liability", "5"),
    "Workers' compensation": ("Liability", "H3"),
}
_SPOT_RATES = {date(1996, 12, 31): (0.055, 0.062, 0.064), date(1997, 12, 31): (0.055, 0.057, 0.058)}
_RATIONALE = "The straw-man, on the standard formula's capital and correlations, as the company's policy has it."


def load(actuary: User, reviewer: User, auditor: User) -> None:
    portfolio = create_portfolio(actuary, name="US insurer", currency="USD", unit=Portfolio.Unit.THOUSANDS)
    add_team(actuary, portfolio, reviewer, auditor)
    lines = [
        create_line(actuary, portfolio, name=name, business_class=business_class, source=Line.Source.TRIANGLE)
        for name, (business_class, _) in _LINES.items()
    ]
    submission = None
    for day, rates in _SPOT_RATES.items():
        import_sample(actuary, portfolio, "schedule-p.csv", CREDIT, basis="cumulative", valuation_date=str(day))
        add_curve(actuary, "USD", day, rates)
        if submission:
            decide(reviewer, submission, Verdict.APPROVED)
            valuation = save_valuation(actuary, next_valuation(portfolio), reviewed=["interest"])
        else:
            valuation = _with_policy(actuary, next_valuation(portfolio), lines)
        run = calculate(actuary, valuation)
        submission = submit_with_ledger(actuary, run, method="straw_man", net=True, reasons=_RATIONALE)


def _with_policy(actuary: User, valuation: Valuation, lines: list[Line]) -> Valuation:
    segments = [segment for _, segment in _LINES.values()]
    by_line = zip(lines, segments, strict=True)
    choices = {line: {"segment": segment, "capital": StandardFormula(segment=segment)} for line, segment in by_line}
    choices[lines[2]]["ceding"] = Ceding(form="share", share=0.25, bad_debt=0.02)
    valuation.simulations = 20_000
    valuation.correlations = as_pairs(correlations(segments), lines)
    return save_valuation(actuary, valuation, choices)
