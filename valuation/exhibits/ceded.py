"""A line's or a total's margins, sensitivities and run-off: gross, ceded and net side by side."""

from collections.abc import Mapping
from itertools import zip_longest

from valuation.exhibits.tables import Column, Row, Table
from valuation.exhibits.totals import SIDES, Figures, side_columns, with_ceded
from valuation.formatting import difference
from valuation.margins.method import Method
from valuation.results import Valued

Sides = tuple[Valued, Valued]

_NOTE = "Gross and net are each valued in full, and the ceded is their difference."


def headline_figures(gross: Valued, net: Valued, methods: Mapping[str, Method], decimals: int) -> Table:
    figures = _headlines(gross, methods), _headlines(net, methods)
    return _by_figure("Gross, ceded and net", *figures, methods, decimals)


def changes(before: Sides, after: Sides, methods: Mapping[str, Method], decimals: int) -> Table:
    """From the gross and net of one run, A, to those of another, B."""
    gross, net = (
        list(map(difference, _headlines(later, methods), _headlines(earlier, methods)))
        for earlier, later in zip(before, after, strict=True)
    )
    return _by_figure("B − A, gross, ceded and net", gross, net, methods, decimals)


def _headlines(valued: Valued, methods: Mapping[str, Method]) -> Figures:
    margins = (valued.margins[key].margin if key in valued.margins else None for key in methods)
    return [valued.undiscounted, valued.discounted, *margins]


def _by_figure(title: str, gross: Figures, net: Figures, methods: Mapping[str, Method], decimals: int) -> Table:
    names = ["Undiscounted best estimate", "Discounted best estimate"]
    names += [f"{method.label} margin" for method in methods.values()]
    rows: list[Row] = [
        [name, *with_ceded([before], [after])] for name, before, after in zip(names, gross, net, strict=True)
    ]
    return Table(title, [Column("Figure", "text"), *side_columns()], rows, decimals=decimals, note=_NOTE)


def fair_value_factors(gross: Valued, net: Valued, methods: Mapping[str, Method]) -> Table:
    ceded_payments = difference(gross.undiscounted, net.undiscounted) or 0.0
    cedes = abs(ceded_payments) > 1e-9 * abs(gross.undiscounted or 0.0)
    rows: list[Row] = []
    for key, method in methods.items():
        before, after = gross.margins[key], net.margins[key]
        ceded_value = difference(before.fair_value, after.fair_value)
        ceded = ceded_value / ceded_payments - 1 if cedes and ceded_value is not None else None
        rows.append([method.label, before.fair_value_factor, ceded, after.fair_value_factor])
    columns = [Column("Method", "text"), *(Column(side, "percent") for side in SIDES)]
    note = "The ceded factor is the ceded fair value ÷ the ceded undiscounted best estimate − 1."
    return Table("Fair value factors, gross, ceded and net", columns, rows, note=note, terms_in_rows=True)


def sensitivities(gross: Valued, net: Valued, key: str, label: str, decimals: int) -> Table:
    def moves(valued: Valued, place: int) -> Figures:
        variant = valued.sensitivities[place]
        margin = difference(variant.margins[key], valued.margins[key].margin)
        return [difference(variant.discounted, valued.discounted), margin]

    rows: list[Row] = [
        [variant.subject, variant.change, *with_ceded(moves(gross, place), moves(net, place))]
        for place, variant in enumerate(gross.sensitivities)
    ]
    columns = [Column("Assumption", "text"), Column("Change", "text")]
    columns += [*side_columns("Discounted best estimate"), *side_columns(f"{label} margin")]
    note = f"Each figure is the change from the run as calculated. {_NOTE}"
    return Table("Sensitivities, gross, ceded and net", columns, rows, decimals=decimals, note=note)


def run_off(gross: Valued, net: Valued, methods: Mapping[str, Method], decimals: int) -> Table:
    """A method is left out unless it has a value on both sides."""
    keys = [key for key in methods if gross.margins[key].run_off and net.margins[key].run_off]
    series = [
        each
        for side in (gross, net)
        for each in (side.payments, side.run_off, *(side.margins[k].run_off for k in keys))
    ]
    count = len(series) // 2
    rows: list[Row] = [
        [str(year), *with_ceded(figures[:count], figures[count:])]
        for year, figures in enumerate(zip_longest(*series, fillvalue=0.0), 1)
    ]
    groups = ["Payments in the year", "Discounted best estimate at its start"]
    groups += [f"{methods[key].label} margin at its start" for key in keys]
    columns = [Column("Year", "text"), *(column for group in groups for column in side_columns(group))]
    total = ["Total", *with_ceded([gross.undiscounted], [net.undiscounted]), *[""] * (len(columns) - 4)]
    return Table("Run-off, gross, ceded and net", columns, rows, [total], decimals, _NOTE)
