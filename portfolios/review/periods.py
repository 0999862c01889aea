"""Starting the next period from a signed valuation."""

from collections.abc import Mapping
from datetime import date

from portfolios.accounts.models import User
from portfolios.assumptions.models import AssumptionVersion
from portfolios.audit.trail import writing
from portfolios.books.models import DataVersion, Line, Portfolio
from portfolios.books.versions import save_data
from portfolios.review.models import Submission
from portfolios.runs.models import Valuation
from portfolios.runs.snapshots import copy_of_signed
from portfolios.runs.valuations import save_valuation
from valuation.errors import InputError
from valuation.periods import in_words, last_day, months_ended
from valuation.reserving.diagonals import next_diagonal
from valuation.reserving.triangle import Triangle


def newest_triangles(portfolio: Portfolio) -> list[DataVersion]:
    lines = portfolio.lines.filter(archived=False, source=Line.Source.TRIANGLE)
    return [version for line in lines for kind in DataVersion.TRIANGLES if (version := line.in_use(kind))]


def why_no_next_period(submission: Submission) -> str:
    if submission.state == "signed" and submission.of_reserves:
        return ""
    return "The next period starts from a submission of reserves that is signed and stands."


def next_date(submission: Submission) -> date:
    """The triangles' next diagonal, or else as long after as the last period was, or a year."""
    lines = submission.run.inputs.lines
    triangles = [
        each.cut_off(submission.date)
        for line in lines
        if (each := getattr(line.best_estimate, "triangle", None)) and each.dated
    ]
    if days := [day for triangle in triangles if (day := next_diagonal(triangle)) > submission.date]:
        return min(days)
    since = months_ended(submission.opens_from.date) if submission.opens_from else months_ended(submission.date) - 12
    return last_day(2 * months_ended(submission.date) - since)


@writing()
def start_next_period(
    actor: User,
    submission: Submission,
    day: date,
    interest: AssumptionVersion | float,
    diagonals: Mapping[DataVersion, Triangle],
) -> Valuation:
    """With the choices that were signed, whatever has been done to their draft since."""
    portfolio = Portfolio.objects.select_for_update().get(pk=submission.portfolio_id)
    if day <= submission.date:
        raise InputError(f"The next period must end after {in_words(submission.date)}.")
    if portfolio.valuations.filter(date=day).exists():
        raise InputError(f"This portfolio already has a valuation at {in_words(day)}. It is under Valuations.")
    for version, triangle in diagonals.items():
        note, net = f"The diagonal at {in_words(triangle.as_at)} was added", version.is_net
        save_data(actor, version.line, triangle, based_on=version.number, net=net, note=note)
    valuation = copy_of_signed(submission.run, day)
    if isinstance(interest, AssumptionVersion):
        valuation.curve = interest
    else:
        valuation.curve, valuation.flat_rate = None, interest
    return save_valuation(actor, valuation, reviewed=["interest"])
