"""Starting the next period from a signed valuation."""

from collections.abc import Mapping
from datetime import date
from typing import cast

from portfolios.accounts.models import User
from portfolios.assumptions.models import AssumptionVersion
from portfolios.audit.trail import writing
from portfolios.review.models import Submission
from portfolios.runs.models import Valuation
from portfolios.runs.next_quarter import require_later, valuation_after
from portfolios.runs.valuations import save_valuation


def why_no_next_period(submission: Submission) -> str:
    if submission.state == "signed" and submission.of_reserves:
        return ""
    return "The next period starts from a submission of reserves that is signed and stands."


def valuation_after_signed(submission: Submission, day: date | None = None) -> Valuation:
    last = cast(Valuation, submission.run.valuation)
    last.portfolio, last.date = submission.portfolio, submission.date  # Its draft may have been moved to another date.
    return valuation_after(last, day)


@writing()
def start_next_period(
    actor: User,
    submission: Submission,
    day: date,
    interest: AssumptionVersion | float,
    exchange_rates: Mapping[str, float],
) -> Valuation:
    valuation = valuation_after_signed(submission, day)
    require_later(valuation, day)
    valuation.exchange_rates = dict(exchange_rates)
    if isinstance(interest, AssumptionVersion):
        valuation.curve = interest
    else:
        valuation.curve, valuation.flat_rate = None, interest
    return save_valuation(actor, valuation, reviewed=["interest"])
