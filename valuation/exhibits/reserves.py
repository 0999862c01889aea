"""A line's reserve by origin, and its uncertainty."""

from dataclasses import replace
from urllib.parse import urlencode

import numpy as np

from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.exhibits.totals import side_columns, with_ceded
from valuation.formatting import Kind, listed, number, percent
from valuation.inputs import LineInputs
from valuation.periods import last_day, months_ended
from valuation.reserving.report import OriginReserve, Reserve
from valuation.reserving.selections import ORIGIN_METHODS, SIGMA_RULES
from valuation.reserving.triangle import Triangle, as_cells
from valuation.reserving.ultimates import Ultimates
from valuation.reserving.uncertainty.summaries import Bootstrapped
from valuation.results import LineResult, Valued

_FIGURES: dict[str, tuple[str, Kind]] = {
    "case_reserve": ("Case reserve", "amount"),
    "ibnr": ("IBNR", "amount"),
    "ultimate": ("Ultimate", "amount"),
    "reserve": ("Reserve", "amount"),
    "discounted": ("Discounted", "amount"),
    "premium": ("Premium", "amount"),
    "loss_ratio": ("Loss ratio", "percent"),
}
_FACTORS = {"to_ultimate": Column("CDF", "factor"), "earned_share": Column("Earned share", "percent")}
_ROUNDING = 1e-6
_CEDED = ("ultimate", "ibnr", "reserve")
_UNCERTAINTY = {"total": "Reserve", "mack_se": "Mack's standard error", "one_year_se": "One-year standard error"}


def by_origin(reserve: Reserve, decimals: int, source: str = "") -> Table:
    """Columns that no origin has a figure for are left out. `source` is the page that traces the triangle's amounts."""
    origins = reserve.origins
    figures = {name: [getattr(each, name) for each in origins] for name in _FIGURES}
    figures = {name: column for name, column in figures.items() if any(each is not None for each in column)}
    totals = {name: None if None in column else sum(column) for name, column in figures.items()}
    if "loss_ratio" in totals:
        totals["loss_ratio"] = (totals["ultimate"] or 0) / totals["premium"] if totals["premium"] else None
    factors = _FACTORS if _part_earned(reserve) else {"to_ultimate": _FACTORS["to_ultimate"]}
    columns = [Column("Origin", "text"), Column("Method", "text"), *factors.values()]
    columns += [Column(reserve.measure.capitalize()), *(Column(*_FIGURES[name]) for name in figures)]
    rows: list[Row] = [
        [o.origin, o.method, *(getattr(o, name) for name in factors), _latest(o, source), *its_figures]
        for o, *its_figures in zip(origins, *figures.values(), strict=True)
    ]
    total: Row = ["Total", "", *("" for _ in factors), reserve.latest, *totals.values()]
    notes = [_of_claims_incurred(_part_earned(reserve)), _incurred_below_paid(reserve)]
    if source:
        notes.append(f"Each {reserve.measure} amount leads to its source.")
    if "ibnr" not in figures:
        notes.append("With an incurred triangle, the reserve is split into case reserves and IBNR.")
    return Table("Reserve by origin", columns, rows, [total], decimals, _sentences(notes))


def projected_side(line: LineInputs, net: bool) -> str:
    """Nothing without reinsurance. Where a share of the claims is ceded, only the gross is projected."""
    if line.reinsurance is None:
        return ""
    return "net" if net and line.reinsurance.net else "gross"


def of_side(table: Table, line: LineInputs, net: bool) -> Table:
    side = projected_side(line, net)
    return replace(table, title=f"{table.title}, {side}", key=table.name) if side else table


def by_method(ultimates: Ultimates, decimals: int) -> Table | None:
    """The methods that can be worked out with what has been given, if there are several."""
    found = {name: ultimates.by_method(key) for key, name in ORIGIN_METHODS.items()}
    found = {name: figures for name, figures in found.items() if not np.isnan(figures).all()}
    if len(found) < 2:
        return None
    figures = np.array(list(found.values()))
    origins = ultimates.lead.triangle.origins
    rows: list[Row] = [[origin, *row] for origin, row in zip(origins, as_cells(figures.T), strict=True)]
    total: Row = ["Total", *as_cells(figures.sum(axis=1)[None])[0]]
    notes = [_of_claims_incurred([origins[row] for row in np.flatnonzero(ultimates.exposure.shares < 1)])]
    if ORIGIN_METHODS["expected_loss"] not in found:
        notes.append("The other methods need premiums, and all but Cape Cod an expected loss ratio.")
    columns = [Column("Origin", "text"), *map(Column, found)]
    return Table("Ultimates by each method", columns, rows, [total], decimals, _sentences(notes))


def gross_ceded_net_by_origin(line: LineInputs, result: LineResult, decimals: int) -> Table | None:
    """In the line's own currency, before adjustments and bad debt. None without a triangle and reinsurance."""
    if not (line.reinsurance and result.reserve and result.net and result.net.reserve):
        return None
    pairs = list(zip(result.reserve.origins, result.net.reserve.origins, strict=True))
    kept = 1 - (line.reinsurance.share or 0.0)
    names = [name for name in _CEDED if all(getattr(each, name) is not None for pair in pairs for each in pair)]
    figures = [
        with_ceded([getattr(gross, name) for name in names], [kept * getattr(net, name) for name in names])
        for gross, net in pairs
    ]
    rows: list[Row] = [[gross.origin, *row] for (gross, _), row in zip(pairs, figures, strict=True)]
    total: Row = ["Total", *np.array(figures).sum(axis=0).tolist()]
    columns = [Column("Origin", "text"), *(each for name in names for each in side_columns(_FIGURES[name][0]))]
    notes = ["Before adjustments and bad debt.", _of_claims_incurred(_part_earned(result.reserve))]
    if line.reinsurance.net:
        notes.append(_incurred_below_paid(result.net.reserve, "Net incurred"))
    return Table("Gross, ceded and net by origin", columns, rows, [total], decimals, _sentences(notes))


def _part_earned(reserve: Reserve) -> list[str]:
    return [each.origin for each in reserve.origins if each.earned_share is not None and each.earned_share < 1]


def _of_claims_incurred(origins: list[str]) -> str:
    if not origins:
        return ""
    return f"The figures for {listed(origins)} are of the claims incurred to date, not of the whole period."


def _incurred_below_paid(reserve: Reserve, subject: str = "Incurred") -> str:
    origins = [each.origin for each in reserve.origins if (each.case_reserve or 0.0) < -_ROUNDING * abs(each.latest)]
    if not origins:
        return ""
    return f"{subject} is below paid for {listed(origins)}, so the case reserve is negative and raises the IBNR."


def _sentences(notes: list[str]) -> str:
    return " ".join(filter(None, notes))


def _latest(origin: OriginReserve, source: str) -> Cell:
    query = urlencode({"origin": origin.origin, "age": origin.age, "basis": "cumulative"})
    return Cell(origin.latest, link=f"{source}?{query}" if source and origin.age else "")


def payments_by_origin(reserve: Reserve, triangle: Triangle, decimals: int) -> Table:
    """The `triangle` is the projected one, as at the valuation date."""
    columns = [Column("Origin", "text"), Column("Reserve")]
    columns += [Column(end) for end in _period_ends(reserve.times, triangle)]
    rows: list[Row] = [[each.origin, each.reserve, *(paid or "" for paid in each.payments)] for each in reserve.origins]
    totals = [sum(period) for period in zip(*(each.payments for each in reserve.origins), strict=True)]
    total, note = ["Total", reserve.total, *totals], "Each period is named by its end."
    return Table("Payments by origin and calendar period", columns, rows, [total], decimals, note)


def _period_ends(times: tuple[float, ...], triangle: Triangle) -> list[str]:
    """A payment falls in the middle of its period or at its end, so the closest two are one period apart."""
    months = np.array(times) * 12
    length = max(round(np.diff(months).min()), 1) if len(times) > 1 else triangle.step()
    ends = (np.ceil(months / length - _ROUNDING) * length).astype(int).tolist()
    if not triangle.dated:
        return [f"{end} months" for end in ends]
    return [f"{last_day(months_ended(triangle.as_at) + end):%b %Y}" for end in ends]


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
    if origins := _part_earned(reserve):
        note += f" The errors of {listed(origins)} are scaled by the earned share."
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


def uncertainty_by_side(line: LineInputs, result: LineResult, decimals: int) -> Table | None:
    """Gross, ceded and net. None without a triangle and reinsurance."""
    if not (line.reinsurance and result.reserve and result.net and result.net.reserve):
        return None
    kept, rows = 1 - (line.reinsurance.share or 0.0), list[Row]()
    for name, label in _UNCERTAINTY.items():
        gross, net = getattr(result.reserve, name), getattr(result.net.reserve, name)
        rows.append([label, *with_ceded([gross], [None if net is None else kept * net])])
    note = "A ceded error is the gross less the net: it is what the reinsurance takes off, not the reinsurers' own."
    columns = [Column("Figure", "text"), *side_columns()]
    return Table("Gross, ceded and net uncertainty", columns, rows, decimals=decimals, note=note, terms_in_rows=True)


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
    model = "paid chain ladder as selected" if simulated.selected else "plain paid chain ladder with no tail"
    note = (
        f"{number(simulated.simulations)} simulations from seed {simulated.seed}, of the {model}, before they are "
        "moved to the best estimate."
    )
    if simulated.redrawn:
        note += f" Drawn again, since the amounts under a factor fell too low: {number(simulated.redrawn)}."
    return Table("The bootstrap's percentiles", columns, rows, decimals=decimals, note=note)
