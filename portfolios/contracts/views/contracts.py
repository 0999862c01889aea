"""Listing contracts, setting their terms, and calculating them."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms.versioned import posted
from portfolios.audit import trail
from portfolios.books.access import portfolio_for
from portfolios.contracts import services
from portfolios.contracts.access import contract_for
from portfolios.contracts.forms.contract import ContractForm
from portfolios.contracts.lists import contract_list
from portfolios.pages.forms import errors_beside
from portfolios.runs.models import ContractValuation
from portfolios.runs.services import start_run
from valuation.contracts.methods import all_contracts
from valuation.errors import InputError

_ON_A_PAGE = 50


def index(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk)
    contracts = portfolio.contracts.defer("terms").order_by("archived", "-date", "name", "pk")
    page = Paginator(contracts, _ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"portfolio": portfolio, "page": page, "contracts": contract_list(portfolio, list(page))}
    return render(request, "contracts/index.html", context)


def methods(request: Request, pk: int) -> HttpResponse:
    portfolio, by_paper = portfolio_for(request.user, pk, edit=True), dict[str, list[tuple[str, str, str]]]()
    for key, method in all_contracts().items():
        by_paper.setdefault(method.paper, []).append((key, method.name, method.summary))
    return render(request, "contracts/methods.html", {"portfolio": portfolio, "papers": by_paper.items()})


def new(request: Request, pk: int, method: str) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk, edit=True)
    if method not in all_contracts():
        raise Http404("There is no such method.")
    return _set_terms(request, services.from_example(portfolio, all_contracts()[method]))


def terms(request: Request, pk: int) -> HttpResponse:
    return _set_terms(request, contract_for(request.user, pk, edit=True))


def _set_terms(request: Request, contract: ContractValuation) -> HttpResponse:
    form = ContractForm(posted(request), contract)
    if form.is_valid():
        with errors_beside(form, None), trail.writing():
            return redirect(start_run(request.user, form.save(request.user)))
    method = {name: getattr(form.method, name) for name in ("name", "paper", "summary")}
    context = {"portfolio": contract.portfolio, "contract": contract, "method": method, "form": form}
    return render(request, "contracts/terms.html", context)


@require_POST
def calculate(request: Request, pk: int) -> HttpResponse:
    contract = contract_for(request.user, pk, edit=True)
    try:
        return redirect(start_run(request.user, contract))
    except InputError as error:
        messages.error(request, str(error))
        return redirect("contracts:terms", pk)


@require_POST
def set_archived(request: Request, pk: int, archived: bool) -> HttpResponse:
    contract = contract_for(request.user, pk, edit=True)
    services.set_contract_archived(request.user, contract, archived)
    messages.success(request, f"“{contract.name}” is {'archived. Its runs are kept' if archived else 'restored'}.")
    return redirect("contracts:index", contract.portfolio_id)
