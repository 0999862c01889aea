"""The tables that compare lines and methods."""

from collections.abc import Mapping

from django.urls import reverse

from portfolios.books.models import Portfolio
from portfolios.pages.tables import Cell, Column, Row, Table
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.margins.methods import all_methods
from valuation.periods import in_words
from valuation.results import Margin, Valued

FACTOR_NOTE = "The fair value factor is the fair value ÷ the undiscounted best estimate − 1."


def by_line(shown: Shown) -> Table:
    run = shown.run
    columns = [
        Column("Line", "text"),
        Column("Undiscounted", group="Best estimate"),
        Column("Discounted", group="Best estimate"),
        Column("Capital"),
    ]
    for method in run.inputs.methods.values():
        columns += [Column(label, group=method.name) for label in ("Margin", "Fair value")]
        columns.append(Column("Factor", "percent", group=method.name))

    def figures(valued: Valued) -> Row:
        margins = (valued.margins[key] for key in run.inputs.methods)
        by_method = (figure for m in margins for figure in (m.margin, m.fair_value, m.fair_value_factor))
        return [valued.undiscounted, valued.discounted, valued.capital[0] if valued.capital else None, *by_method]

    rows = [[_line(shown, place), *figures(line)] for place, line in enumerate(shown.lines)]
    return Table("By line", columns, rows, [["Total", *figures(shown.total)]], run.decimals)


def factors_by_line(shown: Shown) -> Table:
    """Lines by methods, with the assumptions that table 10.4-1 of GIRO (2006) sets beside each factor."""
    run = shown.run
    columns = [Column("Line", "text"), Column("Capital ratio", "percent")]
    for method in run.inputs.methods.values():
        columns += [
            Column("Cost of capital", "rate", group=method.name),
            Column("Factor", "percent", group=method.name),
        ]

    def figures(valued: Valued) -> Row:
        margins = (valued.margins[key] for key in run.inputs.methods)
        return [valued.capital_ratio, *(figure for m in margins for figure in (m.setting, m.fair_value_factor))]

    rows = [[_line(shown, place), *figures(line)] for place, line in enumerate(shown.lines)]
    totals = [["Total", *figures(shown.total)]] if len(rows) > 1 else []
    note = f"{FACTOR_NOTE} Each cost of capital is over risk-free."
    return Table("Fair value factors by line and method", columns, rows, totals, note=note)


def factors_across(results: Mapping[Portfolio, Run | None]) -> Table:
    methods = all_methods()
    columns = [Column("Portfolio", "text"), Column("Line", "text"), Column("Valued at", "text")]
    columns += [Column("Capital ratio", "percent")]
    columns += [Column(method.name, "percent", group="Fair value factor") for method in methods.values()]
    rows: list[Row] = []
    for portfolio, run in results.items():
        if run is None:
            continue
        name = Cell(portfolio.name, link=reverse("runs:factors", args=[run.pk]))
        for line in [*run.summary.lines, run.summary.total] if len(run.summary.lines) > 1 else run.summary.lines:
            factors = (line.margins.get(key, Margin()).fair_value_factor for key in methods)
            rows.append([name, line.name, in_words(run.date), line.capital_ratio, *factors])
    return Table("Fair value factors of all your portfolios", columns, rows, note=FACTOR_NOTE)


def portfolio_list(title: str, results: Mapping[Portfolio, Run | None]) -> Table:
    columns = [Column(label, "text") for label in ("Portfolio", "Your role", "Valued at", "Amounts in")]
    rows: list[Row] = [
        [
            Cell(portfolio.name, link=reverse("runs:latest", args=[portfolio.pk])),
            portfolio.role.capitalize(),
            in_words(run.date) if run else "Not yet",
            portfolio.money,
            *_headlines(run),
        ]
        for portfolio, run in results.items()
    ]
    return Table(title, [*columns, *_headline_columns()], rows)


def run_list(runs: list[Run]) -> Table:
    columns = [Column(label, "text") for label in ("Run", "Valued at", "Calculated", "By", "State")]
    rows: list[Row] = [
        [
            Cell(str(run), link=reverse("runs:run", args=[run.pk])),
            in_words(run.date),
            f"{run.requested_at:%d %b %Y, %H:%M} UTC",
            str(run.requested_by),
            run.get_state_display(),
            *_headlines(run),
        ]
        for run in runs
    ]
    return Table("Runs", [*columns, *_headline_columns()], rows)


def _headline_columns() -> list[Column]:
    margins = (Column(method.name, group="Margin") for method in all_methods().values())
    return [Column("Discounted best estimate"), *margins]


def _headlines(run: Run | None) -> Row:
    if run is None or run.state != Run.State.FINISHED:
        return [None] * len(_headline_columns())
    total = run.summary.total
    amounts = [total.discounted, *(total.margins.get(key, Margin()).margin for key in all_methods())]
    return [Cell(amount, decimals=run.decimals) for amount in amounts]


def _line(shown: Shown, place: int) -> Cell:
    return Cell(shown.lines[place].name, link=shown.address("run", place + 1))
