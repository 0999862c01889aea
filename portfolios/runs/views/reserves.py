"""A run's reserve by origin, and its uncertainty."""

from portfolios.accounts.requests import Request
from portfolios.runs.dashboard import reserves
from portfolios.runs.dashboard.basis import best_estimate_facts
from portfolios.runs.dashboard.ratios import ratio_table
from portfolios.runs.dashboard.sources import lead_source
from portfolios.runs.forms.simulation import USUAL_SIMULATIONS, SimulationForm
from portfolios.runs.showing import Shown
from portfolios.runs.views.pages import Context, run_page
from valuation.exhibits.tables import Table
from valuation.reserving.projection import project
from valuation.reserving.report import Reserve
from valuation.reserving.sources import Triangles


@run_page("reserve")
def reserve(request: Request, shown: Shown) -> Context:
    run, found, gross = shown.run, shown.result.reserve, shown.run.result.lines[shown.place]
    source = lead_source(shown.inputs, shown.net)
    tables = [reserves.by_origin(found, run.decimals, source), *_ratio_tables(shown, found)] if found else []
    return {
        "warnings": shown.result.warnings,
        "bridge": reserves.bridge(gross, gross.net, run.decimals) if gross.bridge else None,
        "facts": best_estimate_facts(shown.inputs, run.decimals),
        "tables": tables + ([reserves.payments_by_origin(found, run.decimals)] if found and found.times else []),
    }


def _ratio_tables(shown: Shown, found: Reserve) -> list[Table]:
    reinsurance = shown.inputs.reinsurance
    data = (shown.net and reinsurance and reinsurance.net) or shown.inputs.best_estimate
    if not isinstance(data, Triangles):
        return []
    ultimates = project(data, shown.run.inputs.valuation_date, shown.run.inputs.timing).ultimates
    tables = [ratio_table(ultimates.lead, found.factors, found.tail)]
    if data.incurred and ultimates.incurred:
        tables.append(ratio_table(ultimates.incurred, found.incurred_factors, found.incurred_tail))
    return tables


@run_page("uncertainty")
def uncertainty(request: Request, shown: Shown) -> Context:
    run, result = shown.run, shown.result
    found, simulated, decimals = result.reserve, result.distribution, run.decimals
    initial = {"simulations": run.inputs.simulations or USUAL_SIMULATIONS, "seed": run.inputs.seed}
    errors = reserves.mack_errors(found, decimals) if found else []
    return {
        "warnings": result.warnings,
        "reserve": found,
        "simulated": simulated,
        "tables": errors + ([reserves.risk_run_off(found, decimals)] if found and errors else []),
        "histogram": simulated and reserves.histogram(simulated, run.money, decimals),
        "percentiles": simulated and reserves.percentiles(simulated, decimals),
        "form": SimulationForm(initial=initial),
    }
