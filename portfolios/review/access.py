from django.shortcuts import get_object_or_404

from portfolios.accounts.models import User
from portfolios.books.access import portfolio_for
from portfolios.review.models import Submission


def submission_for(user: User, pk: int) -> Submission:
    visible = Submission.objects.with_state().filter(portfolio__members__user=user)
    submission = get_object_or_404(visible.select_related("run__valuation", "run__contract", "submitted_by"), pk=pk)
    submission.portfolio = portfolio_for(user, submission.portfolio_id)
    submission.run.portfolio = submission.run.source.portfolio = submission.portfolio
    return submission
