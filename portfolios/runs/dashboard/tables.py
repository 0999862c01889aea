"""The tables that compare lines and methods."""

from collections.abc import Mapping, Sequence

from django.urls import reverse
from django.utils.formats import localize

from portfolios.books.models import Portfolio
from portfolios.runs.bookings import run_bookings
from portfolios.runs.dashboard.methods import setting
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.exhibits.totals import conversion_note, converted, gross_ceded_net, in_own_currencies
from valuation.formatting import difference, number
from valuation.margins.methods import LEADING, all_methods
from valuation.margins.report import Margin
from valuation.periods import in_words
from valuation.results import Valued
from valuation.review.submission import BookedBasis

FACTOR_NOTE = "The fair value factor is the fair value ÷ the undiscounted best estimate − 1."
RUN_COLUMNS = [Column(label, "text") for label in ("Run", "Valued at", "Calculated", "By", "State")]


def by_line(shown: Shown) -> Table:
    columns = [Column("Line", "text")]
    columns += [*(Column(label, group="Best estimate") for label in ("Undiscounted", "Discounted")), Column("Capital")]
    for method in shown.leading.values():
        columns += [Column(label, group=method.label) for label in ("Margin", method.total_name)]
        columns.append(Column("Factor", "percent", group=method.label, term="Fair value factor"))

    def figures(valued: Valued, rate: float) -> Row:
        amounts = valued.undiscounted, valued.discounted, valued.capital[0] if valued.capital else None
        row = [converted(amount, rate) for amount in amounts]
        for margin in (valued.margins[key] for key in shown.leading):
            row += [converted(margin.margin, rate), converted(margin.fair_value, rate), margin.fair_value_factor]
        return row

    inputs = shown.run.inputs
    rows: list[Row] = [
        [_line(shown, place), *figures(line, line.exchange_rate)] for place, line in enumerate(shown.lines)
    ]
    if inputs.correlation:
        rows.append(_diversification(shown))
    total: Row = ["Total", *figures(shown.total, 1.0)]
    return Table("By line", columns, rows, [total], shown.run.decimals, conversion_note(inputs))


def _diversification(shown: Shown) -> Row:
    total, capital = shown.total, None
    if total.capital:
        capital = total.capital[0] - sum(line.capital[0] * line.exchange_rate for line in shown.lines)
    benefits = (difference(total.margins[key].margin, total.margins[key].stand_alone) for key in shown.leading)
    name = Cell("Diversification", link=shown.address("allocation"))
    return [name, "", "", capital, *(figure for benefit in benefits for figure in (benefit, benefit, ""))]


def by_side(shown: Shown, method: str) -> list[Table]:
    """Gross, ceded and net by line, converted and in the lines' own currencies, where there is either to show."""
    documents = shown.run_inputs, shown.run_result, shown.run.decimals, method
    in_total = gross_ceded_net(*documents) if shown.run_result.net_total else None
    return [table for table in (in_total, in_own_currencies(*documents)) if table]


def factors_by_line(shown: Shown) -> Table:
    """Methods by lines, with the assumptions that table 10.4-1 of GIRO (2006) sets beside each factor."""
    valued: list[Valued] = [*shown.lines, shown.total] if len(shown.lines) > 1 else [*shown.lines]
    columns = [Column("Method", "text"), Column("Parameter", "rate")]
    columns += [Column(each.name, "percent", group="Fair value factor") for each in valued]
    rows: list[Row] = [
        [
            Cell(method.label, style="strong" if key in shown.leading else ""),
            setting(method, shown.total.margins[key].setting),
            *(each.margins[key].fair_value_factor for each in valued),
        ]
        for key, method in shown.run.inputs.methods.items()
    ]
    ratios: Row = ["Capital ratio", "", *(each.capital_ratio for each in valued)]
    note = f"{FACTOR_NOTE} Each cost of capital is over risk-free. Lines stand alone; the total is diversified."
    return Table("Fair value factors by line and method", columns, rows, [ratios], note=note, terms_in_rows=True)


def factors_across(results: Mapping[Portfolio, Run | None], every_method: bool = False) -> Table:
    runs = {portfolio: run for portfolio, run in results.items() if run}
    methods = {
        key: each
        for key, each in all_methods().items()
        if (every_method or key in LEADING) and any(key in run.summary.total.margins for run in runs.values())
    }
    columns = [Column("Portfolio", "text"), Column("Line", "text"), Column("Valued at", "text")]
    columns += [Column("Capital ratio", "percent")]
    columns += [
        Column(method.name, "percent", group=method.family if every_method else "Fair value factor")
        for method in methods.values()
    ]
    rows: list[Row] = []
    for portfolio, run in runs.items():
        name = Cell(portfolio.name, link=reverse("runs:factors", args=[run.pk]))
        for line in [*run.summary.lines, run.summary.total] if len(run.summary.lines) > 1 else run.summary.lines:
            factors = (line.margins.get(key, Margin()).fair_value_factor for key in methods)
            rows.append([name, line.name, in_words(run.date), line.capital_ratio, *factors])
    title = "Fair value factors of all your portfolios" if every_method else "By portfolio and line"
    return Table(title, columns, rows, note=FACTOR_NOTE)


def run_list(runs: list[Run]) -> Table:
    columns, headlines = _headlines(runs)
    rows: list[Row] = [[*run_cells(run), *figures] for run, figures in zip(runs, headlines, strict=True)]
    return Table("Runs", [*RUN_COLUMNS, *columns], rows)


def run_cells(run: Run) -> Row:
    return [
        Cell(f"{run}{run.other_money}", link=run.get_absolute_url()),
        in_words(run.date),
        localize(run.requested_at),
        str(run.requested_by),
        run.get_state_display(),
    ]


def _headlines(runs: Sequence[Run]) -> tuple[list[Column], list[Row]]:
    """For each run, the first thing that it books, and in words any others."""
    bookings = run_bookings([run for run in runs if run.state == Run.State.FINISHED])
    found = {run: booking.bases for run, booking in bookings.items() if booking.bases}
    columns = [Column("Basis", "text"), Column("Discounted best estimate"), Column("Margin")]
    columns += [Column("Margin on the other bases", "text")] if any(each[1:] for each in found.values()) else []
    rows = (_booked(found[run], run.decimals) if run in found else ["", None, None, ""] for run in runs)
    return columns, [row[: len(columns)] for row in rows]


def _booked(bases: Sequence[BookedBasis], decimals: int) -> Row:
    def name(basis: BookedBasis) -> str:
        return f"{basis.title}, {basis.booking.side}"

    first, *others = bases
    amounts = (Cell(amount, decimals=decimals) for amount in (first.booking.best_estimate, first.booking.amount))
    return [
        name(first),
        *amounts,
        "; ".join(f"{name(each)}: {number(each.booking.amount, decimals)}" for each in others),
    ]


def _line(shown: Shown, place: int) -> Cell:
    return Cell(shown.lines[place].name, link=shown.address("run", place + 1))
