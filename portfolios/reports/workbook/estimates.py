"""One line from its data to its payments, gross and net. No curve changes them, so they serve every reporting basis."""

from dataclasses import dataclass, replace

from portfolios.reports.workbook import payments
from portfolios.reports.workbook.adjustments import adjusted, net_of
from portfolios.reports.workbook.assumptions import Assumptions, LineAssumptions, line_assumptions
from portfolios.reports.workbook.capital import capital_inputs
from portfolios.reports.workbook.patterns import Flows
from portfolios.reports.workbook.payments import Projected
from portfolios.reports.workbook.projection import Side, gross_side, net_side
from portfolios.reports.workbook.sheets import Cell
from valuation.reserving.net import project_net
from valuation.reserving.projection import project
from valuation.reserving.sources import Triangles
from valuation.results import LineResult


@dataclass(frozen=True)
class Paying:
    """A line that has payments. There are no `net` ones without reinsurance."""

    place: int
    assumed: LineAssumptions
    capital: list[Cell]
    gross: Flows
    net: Flows | None


@dataclass(frozen=True)
class Reserved:
    """All that is kept of a side's projection: its earned `shares` by row, and its totals."""

    shares: dict[int, Cell]
    unpaid: Cell
    ibnr: Cell | None


@dataclass(frozen=True)
class Estimated:
    """A side is absent where it has no triangles, and `paying` where the line has only incurred ones."""

    gross: Reserved | None
    net: Reserved | None
    paying: Paying | None


def estimated(assumptions: Assumptions, place: int, stored: LineResult) -> Estimated:
    inputs, section = assumptions.inputs, assumptions.section(place)
    line = inputs.lines[place]
    data = inputs.data_of(line)
    if not isinstance(data, Triangles):
        return Estimated(None, None, _paying(assumptions, place, payments.as_entered(section, data, inputs), None))
    assert stored.reserve, "A run holds the reserve of every triangle."
    layout = project(data, inputs.valuation_date, inputs.timing)
    gross = gross_side(section, layout, stored.reserve)
    whole = payments.of_triangles(section, gross, inputs) if layout.has_payments else None
    net, kept, section, reinsurance = None, None, replace(section, net=True), line.reinsurance
    is_projected = reinsurance and (whole or reinsurance.net_method != "own_selections")
    if is_projected and reinsurance and reinsurance.net and stored.net and stored.net.reserve:
        net_layout = project_net(layout, reinsurance.net, reinsurance.net_method)
        net = net_side(section, net_layout, stored.net.reserve, gross, reinsurance)
        kept = payments.of_triangles(section, net, inputs) if whole else None
    paying = _paying(assumptions, place, whole, kept) if whole else None
    return Estimated(_reserved(gross), _reserved(net) if net else None, paying)


def _reserved(side: Side) -> Reserved:
    reserves = side.reserves
    return Reserved(side.data.earned.shares, reserves.unpaid.total, reserves.ibnr.total if reserves.ibnr else None)


def _paying(assumptions: Assumptions, place: int, gross: Projected, net: Projected | None) -> Paying:
    """`net` is from net triangles."""
    sheet, timing, line = assumptions.sheet, assumptions.inputs.timing, assumptions.inputs.lines[place]
    if gross.side and gross.side.data.layout.data.earning:
        # The share is an input on the line's exposure sheet.
        line = line.changed(adjustments=line.adjustments.changed(earned_share=None))
    assumed = line_assumptions(sheet, line)
    sheet.section(f"Its capital: {line.capital.name.lower()}")
    capital, whole = capital_inputs(sheet, assumed), adjusted(gross, assumed, timing)
    if line.reinsurance is None:
        return Paying(place, assumed, capital, whole.payments, None)
    kept = adjusted(net, assumed, timing, gross) if net else None
    return Paying(place, assumed, capital, whole.payments, net_of((net or gross).sheet, whole, kept, assumed))
