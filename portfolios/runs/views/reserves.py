"""A run's reserve by origin, and its uncertainty."""

from collections.abc import Iterator

from portfolios.accounts.requests import Request
from portfolios.runs.dashboard.basis import best_estimate_facts
from portfolios.runs.dashboard.ratios import ratio_table
from portfolios.runs.dashboard.reserves import histogram
from portfolios.runs.dashboard.sources import lead_source
from portfolios.runs.forms.simulation import SimulationForm
from portfolios.runs.showing import Shown
from portfolios.runs.views.pages import Context, run_page
from valuation.exhibits import reserves
from valuation.exhibits.earning import earned_shares
from valuation.exhibits.tables import Table
from valuation.reserving.net import project_net
from valuation.reserving.projection import project
from valuation.reserving.report import Reserve
from valuation.reserving.sources import Triangles
from valuation.reserving.uncertainty.bootstrap import USUAL_SIMULATIONS


@run_page("reserve")
def reserve(request: Request, shown: Shown) -> Context:
    decimals, found, gross = shown.run.decimals, shown.result.reserve, shown.run_result.lines[shown.place]
    return {
        "warnings": shown.warnings(()),
        "bridge": reserves.bridge(gross, gross.net, decimals) if gross.bridge else None,
        "facts": best_estimate_facts(shown.inputs, decimals),
        "tables": [table for table in _tables(shown, found) if table] if found else [],
    }


def _tables(shown: Shown, found: Reserve) -> Iterator[Table | None]:
    line, decimals = shown.inputs, shown.run.decimals
    yield reserves.gross_ceded_net_by_origin(line, shown.run_result.lines[shown.place], decimals)
    yield reserves.of_side(reserves.by_origin(found, decimals, lead_source(line, shown.net)), line, shown.net)
    yield earned_shares(shown.run_inputs, shown.run_result, decimals, shown.place)
    yield from (reserves.of_side(table, line, shown.net) for table in _development(shown, found))


def _development(shown: Shown, found: Reserve) -> Iterator[Table]:
    line, inputs = shown.inputs, shown.run_inputs
    if not isinstance(data := inputs.data_of(line), Triangles):
        return
    projection = project(data, inputs.valuation_date, inputs.timing)
    if shown.net and line.reinsurance and line.reinsurance.net:
        projection = project_net(projection, line.reinsurance.net, line.reinsurance.net_method)
    yield ratio_table(projection.lead, found.factors, found.tail)
    if projection.data.incurred and projection.ultimates.incurred:
        yield ratio_table(projection.ultimates.incurred, found.incurred_factors, found.incurred_tail)
    if found.times:
        yield reserves.payments_by_origin(found, projection.lead.triangle, shown.run.decimals)


@run_page("uncertainty")
def uncertainty(request: Request, shown: Shown) -> Context:
    run, result = shown.run, shown.result
    found, simulated, decimals = result.reserve, result.distribution, run.decimals
    initial = {"simulations": run.inputs.simulations or USUAL_SIMULATIONS, "seed": run.inputs.seed}
    errors = reserves.mack_errors(found, decimals) if found else []
    if found and errors:
        errors.append(reserves.risk_run_off(found, decimals))
    percentiles = reserves.percentiles(simulated, decimals) if simulated else None
    return {
        "warnings": shown.warnings(()),
        "reserve": found,
        "side": reserves.projected_side(shown.inputs, shown.net),
        "by_side": reserves.uncertainty_by_side(shown.inputs, shown.run_result.lines[shown.place], decimals),
        "simulated": simulated,
        "tables": [reserves.of_side(table, shown.inputs, shown.net) for table in errors],
        "histogram": simulated and histogram(simulated, shown.money, decimals),
        "percentiles": percentiles and reserves.of_side(percentiles, shown.inputs, shown.net),
        "form": SimulationForm(initial=initial),
    }
