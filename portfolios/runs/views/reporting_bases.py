from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import posted
from portfolios.books.forms.guarded import saving_in_turn
from portfolios.pages.forms import errors_beside
from portfolios.runs.access import valuation_for
from portfolios.runs.forms.reporting_basis import ReportingBasisForm
from portfolios.runs.requirements import basis_link
from portfolios.runs.views.valuations import calculated


@saving_in_turn
def reporting_basis(request: Request, pk: int, number: int | None = None) -> HttpResponse:
    """Without a `number`, a new one."""
    valuation = valuation_for(request.user, pk, edit=True)
    if number is not None and not 1 <= number <= len(valuation.bases):
        raise Http404
    form = ReportingBasisForm(posted(request), valuation, len(valuation.bases) if number is None else number - 1)
    with errors_beside(form, None):
        if "remove" in request.POST and not form.is_new and not form.non_field_errors():
            form.remove(request.user)
            messages.success(request, f"The reporting basis “{form.initial['name']}” is removed.")
            return redirect(basis_link(valuation, "bases"))
        if form.is_valid():
            form.save(request.user)
            if "calculate" in request.POST:
                return calculated(request, valuation)
            messages.success(request, f"The reporting basis “{form.cleaned_data['name']}” is saved.")
            return redirect(basis_link(valuation, "bases"))
    context = {"portfolio": valuation.portfolio, "valuation": valuation, "form": form}
    return render(request, "runs/reporting_basis.html", context)
