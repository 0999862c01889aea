from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from portfolios.accounts.requests import Request
from portfolios.books.access import require_editable
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.review.access import submission_for
from portfolios.review.periods import valuation_after_signed, why_no_next_period
from portfolios.runs.views.next_quarter import next_quarter_page


@saving_in_turn
def next_period(request: Request, pk: int) -> HttpResponse:
    submission = submission_for(request.user, pk)
    require_editable(submission.portfolio)
    if why := why_no_next_period(submission):
        messages.error(request, why)
        return redirect(submission)
    return next_quarter_page(request, valuation_after_signed(submission))
