"""Four lines of one US insurer, from the Casualty Actuarial Society's loss reserving database.

Its first two year-ends are signed, and the third waits. All but the triangles is made up for the demo.
"""

from datetime import date

from fairvalue_site.demo.importing import import_triangles
from portfolios.accounts.models import User
from portfolios.assumptions.models import AssumptionVersion
from portfolios.assumptions.services import create_assumption
from portfolios.books.models import Line, Portfolio, Role
from portfolios.books.services import create_line, create_portfolio, set_member
from portfolios.review.deciding import decide
from portfolios.review.models import Submission, Verdict
from portfolios.review.periods import start_next_period
from portfolios.review.submitting import Proposal, submit
from portfolios.runs.choices import Ceding
from portfolios.runs.correlations import as_pairs
from portfolios.runs.models import Run, Valuation
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import draft, save_valuation
from portfolios.runs.work.computing import compute
from valuation.discounting.curves import Curve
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
# Spot rates at 1, 5 and 10 years.
_CURVES = {1995: (0.052, 0.054, 0.056), 1996: (0.055, 0.062, 0.064), 1997: (0.055, 0.057, 0.058)}
_REASONS = "The straw-man, on the standard formula's capital and correlations, as the company's policy has it."


def load(actuary: User, reviewer: User, auditor: User) -> None:
    portfolio = create_portfolio(actuary, name="US insurer", currency="USD", unit=Portfolio.Unit.THOUSANDS)
    set_member(actuary, portfolio, reviewer, Role.REVIEWER)
    set_member(actuary, portfolio, auditor, Role.AUDITOR)
    lines = [
        create_line(actuary, portfolio, name=name, business_class=business_class, source=Line.Source.TRIANGLE)
        for name, (business_class, _) in _LINES.items()
    ]
    submission = None
    for year in _CURVES:
        day = date(year, 12, 31)
        import_triangles(actuary, lines, "schedule-p.csv", CREDIT, basis="cumulative", valuation_date=str(day))
        if submission:
            decide(reviewer, submission, Verdict.APPROVED)
            valuation = start_next_period(actuary, submission, day, _curve(actuary, day), {})
        else:
            valuation = _first_valuation(actuary, lines, day)
        submission = _submitted(actuary, valuation)


def _curve(actuary: User, day: date) -> AssumptionVersion:
    curve = Curve(terms=(1, 5, 10), rates=_CURVES[day.year], as_at=day, currency="USD", source="Made up for the demo")
    return create_assumption(actuary, "curve", f"Demo dollar curve {day.year}", curve)


def _first_valuation(actuary: User, lines: list[Line], day: date) -> Valuation:
    segments = [segment for _, segment in _LINES.values()]
    by_line = zip(lines, segments, strict=True)
    choices = {line: {"segment": segment, "capital": StandardFormula(segment=segment)} for line, segment in by_line}
    choices[lines[2]]["ceding"] = Ceding(form="share", share=0.25, bad_debt=0.02)
    valuation = draft(lines[0].portfolio, day)
    valuation.curve, valuation.simulations = _curve(actuary, day), 10_000
    valuation.correlations = as_pairs(correlations(segments), lines)
    return save_valuation(actuary, valuation, choices)


def _submitted(actuary: User, valuation: Valuation) -> Submission:
    compute(pk := freeze_run(actuary, valuation).pk)
    run = Run.objects.get(pk=pk)
    by_line = zip(run.inputs.lines, run.result.lines, strict=True)
    ledger = {line.id: result.reserve.latest for line, result in by_line if result.reserve}
    return submit(actuary, run, Proposal(method="straw_man", net=True, reasons=_REASONS, ledger=ledger))
