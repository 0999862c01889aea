"""A line's reserve and its uncertainty, as tables and charts."""

from typing import Any
from urllib.parse import urlencode

import numpy as np

from portfolios.pages.charts import ACCENT, NEUTRAL, Chart, axis
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import Kind, number, percent
from valuation.reserving.report import OriginReserve, Reserve
from valuation.reserving.selections import SIGMA_RULES
from valuation.reserving.uncertainty.summaries import Bootstrapped, Summary
from valuation.results import Valued

_FIGURES: dict[str, tuple[str, Kind]] = {
    "case_reserve": ("Case reserve", "amount"),
    "ibnr": ("IBNR", "amount"),
    "ultimate": ("Ultimate", "amount"),
    "premium": ("Premium", "amount"),
    "loss_ratio": ("Loss ratio", "percent"),
    "reserve": ("Reserve", "amount"),
    "discounted": ("Discounted", "amount"),
}


def by_origin(reserve: Reserve, decimals: int, source: str = "") -> Table:
    """Columns that no origin has a figure for are left out. `source` is the page that traces the triangle's amounts."""
    origins = reserve.origins
    figures = {name: [getattr(each, name) for each in origins] for name in _FIGURES}
    figures = {name: column for name, column in figures.items() if any(each is not None for each in column)}
    totals = {name: None if None in column else sum(column) for name, column in figures.items()}
    if "loss_ratio" in totals:
        totals["loss_ratio"] = (totals["ultimate"] or 0) / totals["premium"] if totals["premium"] else None
    columns = [Column("Origin", "text"), Column("Method", "text"), Column("To ultimate", "factor")]
    columns += [Column(reserve.measure.capitalize()), *(Column(*_FIGURES[name]) for name in figures)]
    rows: list[Row] = [
        [each.origin, each.method, each.to_ultimate, _latest(each, source), *its_figures]
        for each, *its_figures in zip(origins, *figures.values(), strict=True)
    ]
    note = "" if "ibnr" in figures else "With an incurred triangle, the reserve is split into case reserves and IBNR."
    if source:
        note = f"Each {reserve.measure} amount leads to its source. {note}".strip()
    return Table(
        "Reserve by origin", columns, rows, [["Total", "", "", reserve.latest, *totals.values()]], decimals, note
    )


def _latest(origin: OriginReserve, source: str) -> Cell:
    query = urlencode({"origin": origin.origin, "age": origin.age, "basis": "cumulative"})
    return Cell(origin.latest, link=f"{source}?{query}" if source and origin.age else "")


def payments_by_origin(reserve: Reserve, decimals: int) -> Table:
    columns = [Column("Origin", "text"), Column("Reserve")]
    columns += [Column(f"{time:.4g}", group="Years to payment") for time in reserve.times]
    rows: list[Row] = [[each.origin, each.reserve, *(paid or "" for paid in each.payments)] for each in reserve.origins]
    totals = [sum(period) for period in zip(*(each.payments for each in reserve.origins), strict=True)]
    return Table("Payments by origin and calendar period", columns, rows, [["Total", reserve.total, *totals]], decimals)


def bridge(gross: Valued, net: Valued | None, decimals: int) -> Table:
    def total(label: str, valued: Valued) -> Row:
        return [Cell(each, style="strong") for each in (label, valued.undiscounted, valued.discounted)]

    rows: list[Row] = [[step.label, step.undiscounted, step.discounted] for step in gross.bridge]
    rows.append(total("Gross best estimate" if net else "Best estimate", gross))
    if net:
        known = {step.label for step in gross.bridge}
        rows += [[step.label, step.undiscounted, step.discounted] for step in net.bridge if step.label not in known]
        rows.append(total("Net best estimate", net))
    columns = [Column("Step", "text"), Column("Undiscounted"), Column("Discounted")]
    return Table("From the projection to the best estimate", columns, rows, decimals=decimals)


def mack_errors(reserve: Reserve, decimals: int) -> list[Table]:
    """By origin, and how the origins' variances make the total. Nothing where Mack's error has no value."""
    if reserve.mack_se is None or reserve.process_se is None or reserve.between_origins is None:
        return []
    group = "Standard error"
    columns = [
        Column("Origin", "text"),
        Column("Reserve", note="as selected"),
        *(Column(each, group=group) for each in ("Process", "Parameter", "Both")),
    ]
    rows: list[Row] = [[o.origin, o.reserve, o.process_se, o.parameter_se, o.mack_se] for o in reserve.origins]
    total: Row = ["Total", reserve.total, reserve.process_se, reserve.parameter_se, reserve.mack_se]
    note = f"The errors are the {reserve.mack_on} chain ladder's, on the selected factors, whatever an origin's method."
    note += f" {SIGMA_RULES[reserve.sigma_rule]} gives the last σ."
    variance = reserve.mack_se**2
    parts = {
        "Process": reserve.process_se**2,
        "Parameter, each origin alone": sum((each.parameter_se or 0.0) ** 2 for each in reserve.origins),
        "Between origins": reserve.between_origins,
    }

    def part(name: str, amount: float) -> Row:
        return [name, amount, amount / variance if variance else None, amount**0.5 if amount >= 0 else None]

    of_parts = [Column("Part", "text"), Column("Variance"), Column("Share", "percent"), Column("Its square root")]
    shared = "Origins are projected by the same factors, so they share those factors' errors."
    return [
        Table("Mack's standard error", columns, rows, [total], decimals, note),
        Table(
            "The parts of Mack's variance",
            of_parts,
            [part(*each) for each in parts.items()],
            [part("Total", variance)],
            decimals,
            shared,
        ),
    ]


def risk_run_off(reserve: Reserve, decimals: int) -> Table:
    errors = np.array(reserve.run_off_se or ())
    remaining = np.sqrt((errors**2)[::-1].cumsum()[::-1])
    rows = list(zip(range(1, len(errors) + 1), errors.tolist(), remaining.tolist(), strict=True))
    columns = [Column("Year", "count"), Column("In the year"), Column("From its start on")]
    note = "Standard errors of each year's claims development result (Merz and Wüthrich 2008, 2014)."
    return Table("One-year risk and its run-off", columns, rows, decimals=decimals, note=note)


def percentiles(simulated: Bootstrapped, decimals: int) -> Table:
    sides = {"Undiscounted": simulated.undiscounted, "Discounted": simulated.discounted}
    columns = [Column("Measure", "text")]
    columns += [Column(label, group=side) for side in sides for label in ("Amount", "Sampling error")]
    plain, discounted = sides.values()
    rows: list[Row] = [
        ["Mean", plain.mean, plain.mean_error, discounted.mean, discounted.mean_error],
        ["Standard deviation", plain.sd, "", discounted.sd, ""],
    ]
    for one, other in zip(plain.percentiles, discounted.percentiles, strict=True):
        rows.append([percent(one.level), one.amount, one.error, other.amount, other.error])
    note = (
        f"{number(simulated.simulations)} simulations from seed {simulated.seed}, of the plain paid chain ladder "
        "with no tail, before any scaling to the selected reserve."
    )
    return Table("The bootstrap's percentiles", columns, rows, decimals=decimals, note=note)


def histogram(simulated: Bootstrapped, money: str, decimals: int) -> Chart:
    def bars(name: str, summary: Summary, colour: str) -> dict[str, Any]:
        width = (summary.highest - summary.lowest) / len(summary.counts)
        middles = [summary.lowest + width * (place + 0.5) for place in range(len(summary.counts))]
        return {
            "type": "bar",
            "name": name,
            "x": middles,
            "y": summary.counts,
            "opacity": 0.65,
            "marker": {"color": colour},
        }

    traces = [bars("Undiscounted", simulated.undiscounted, NEUTRAL), bars("Discounted", simulated.discounted, ACCENT)]
    layout = {
        "barmode": "overlay",
        "bargap": 0,
        "xaxis": axis(money, hoverformat=f",.{decimals}f"),
        "yaxis": axis("Simulations"),
    }
    return Chart(
        "The simulated reserve", "A histogram of the reserve, undiscounted and discounted", traces, layout, 340
    )
