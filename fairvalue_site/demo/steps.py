"""What the demo's actuary does in every portfolio, by the same services as the pages."""

from datetime import date
from importlib.resources import files
from typing import Any

from portfolios.accounts.models import User
from portfolios.assumptions.models import AssumptionVersion
from portfolios.assumptions.services import create_assumption
from portfolios.books.models import Line, Portfolio, Role
from portfolios.books.services import set_member
from portfolios.imports.services import import_file
from portfolios.review.models import Submission
from portfolios.review.proposals import Proposal
from portfolios.review.submitting import submit
from portfolios.runs.models import Run, Valuation
from portfolios.runs.services import freeze_run
from portfolios.runs.work.computing import compute
from valuation.discounting.curves import Curve
from valuation.periods import in_words


def add_team(actuary: User, portfolio: Portfolio, reviewer: User, auditor: User) -> None:
    set_member(actuary, portfolio, reviewer, Role.REVIEWER)
    set_member(actuary, portfolio, auditor, Role.AUDITOR)


def import_sample(
    actuary: User, portfolio: Portfolio, file: str, credit: str, line: Line | None = None, **answers: str
) -> None:
    content = files(__package__).joinpath(file).read_bytes()
    import_file(actuary, portfolio, file, content, line=line, answers=answers, note=credit)


def add_curve(actuary: User, currency: str, day: date, rates: tuple[float, float, float]) -> AssumptionVersion:
    """`rates` are spot rates at 1, 5 and 10 years."""
    curve = Curve(terms=(1, 5, 10), rates=rates, as_at=day, currency=currency, source="Made up for the demo")
    return create_assumption(actuary, "curve", f"Demo {currency} curve, {in_words(day)}", curve)


def calculate(actuary: User, valuation: Valuation) -> Run:
    run = freeze_run(actuary, valuation)
    for each in (run, *run.side_runs.all()):
        compute(each.pk)
    return Run.objects.get(pk=run.pk)


def submit_with_ledger(actuary: User, run: Run, **proposed: Any) -> Submission:
    by_line = zip(run.inputs.lines, run.result.lines, strict=True)
    ledger = {line.id: result.reserve.latest for line, result in by_line if result.reserve}
    return submit(actuary, run, Proposal(ledger=ledger, **proposed))
