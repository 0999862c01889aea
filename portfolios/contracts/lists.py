"""The tables of a portfolio's contracts and of a contract's runs."""

from collections.abc import Iterable, Sequence

from django.db.models import Max
from django.urls import reverse

from portfolios.books.models import Portfolio
from portfolios.runs.dashboard.tables import RUN_COLUMNS, run_cells
from portfolios.runs.models import ContractValuation, Run
from valuation.contracts.methods import contract_class
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.periods import in_words

_ANSWER = [Column("Figure", "text"), Column("Amount"), Column("Margin")]


def contract_list(portfolio: Portfolio, contracts: Sequence[ContractValuation]) -> Table:
    """Each with its newest run."""
    runs = portfolio.runs.all().light().filter(contract__in=contracts)
    numbers = runs.values("contract").annotate(newest=Max("number")).values("newest")
    newest = {run.contract_id: run for run in runs.filter(number__in=numbers)}
    rows: list[Row] = []
    for contract in contracts:
        run = newest.get(contract.pk)
        form = reverse("contracts:terms", args=[contract.pk]) if portfolio.editable else ""
        state = "Archived" if contract.archived else run.get_state_display() if run else "Not calculated"
        name = (
            Cell(contract.name + run.other_money, link=run.get_absolute_url())
            if run
            else Cell(contract.name, link=form)
        )
        day = in_words(run.date if run else contract.date)
        rows.append([name, contract_class(contract.method).name, day, state, *_answer(run)])
    columns = [Column(label, "text") for label in ("Contract", "Method", "Valued at", "State")]
    return Table("Contracts", [*columns, *_ANSWER], rows, decimals=_decimals(newest.values()))


def run_list(runs: Sequence[Run]) -> Table:
    rows: list[Row] = [[*run_cells(run), *_answer(run)] for run in runs]
    return Table("This contract's runs", [*RUN_COLUMNS, *_ANSWER], rows, decimals=_decimals(runs))


def _decimals(runs: Iterable[Run]) -> int:
    """The same down a column."""
    return max((run.decimals for run in runs if run.state == Run.State.FINISHED), default=0)


def _answer(run: Run | None) -> Row:
    if run is None or run.state != Run.State.FINISHED:
        return [None] * len(_ANSWER)
    return [run.answer.label, run.answer.amount, run.answer.margin]
