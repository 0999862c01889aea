"""A contract's run."""

from dataclasses import replace

import tomli_w
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from portfolios.accounts.requests import Request
from portfolios.contracts import exhibits
from portfolios.contracts.charts import chart_of
from portfolios.contracts.lists import run_list
from portfolios.pages.downloads import file_download
from portfolios.runs.access import run_for
from portfolios.runs.models import Run
from portfolios.runs.selectors import is_out_of_date
from portfolios.runs.views.pages import Context, unfinished

_RUNS_ON_A_PAGE = 20
_MOST_EXHIBITS_UNFOLDED = 6
_NEEDS_CURVE = "# The run used a stored curve. For the same result, give that curve with --curve FILE.\n"


def result(request: Request, pk: int) -> HttpResponse:
    run = run_for(request.user, pk)
    if run.contract is None:
        return redirect(run)
    runs = run.portfolio.runs.all().light().filter(contract=run.contract)
    page = Paginator(runs, _RUNS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "run": run,
        "portfolio": run.portfolio,
        "inputs": run.contract_inputs,
        "page": page,
        "runs": run_list(list(page)),
    }
    if run.state != Run.State.FINISHED:
        return unfinished(request, run, context | {"frame": "contracts/run_base.html"})
    return render(request, "contracts/run.html", context | _outcome(run))


def _outcome(run: Run) -> Context:
    outcome, terms, decimals = run.contract_result.outcome, run.contract_inputs.terms, run.decimals
    return {
        "outcome": outcome,
        "decimals": decimals,
        "out_of_date": is_out_of_date(run),
        "warnings": list(outcome.warnings),
        "disagreements": [each for each in outcome.agreements if not each.holds],
        "exhibits": [
            (
                exhibit,
                [replace(table, key=f"{place}-{table.name}") for table in exhibits.tables(exhibit, terms, decimals)],
                [chart_of(plot, run.money, decimals) for plot in exhibit.plots],
            )
            for place, exhibit in enumerate(outcome.exhibits, 1)
        ],
        "folded": len(outcome.exhibits) > _MOST_EXHIBITS_UNFOLDED,
        "agreements": exhibits.agreements_table(outcome, decimals),
        "facts": exhibits.terms_facts(run.contract_inputs),
    }


def terms_file(request: Request, pk: int) -> HttpResponse:
    """For `fairvalue contract`."""
    run = run_for(request.user, pk)
    if run.contract is None:
        raise Http404("This run is not a contract's.")
    inputs = run.contract_inputs
    terms = {"method": inputs.method} | inputs.terms.model_dump(mode="json", exclude_none=True)
    text = _NEEDS_CURVE * (inputs.curve is not None) + tomli_w.dumps(terms)
    return file_download(f"run-{run.number}-terms.toml", text, "application/toml")
