"""The steps of the simulated insurer's close, without the pages."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from fairvalue_site.demo import simulated
from portfolios.imports.services import import_file
from portfolios.runs.bases import usual_bases
from portfolios.runs.models import Run
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import draft, save_valuation
from portfolios.runs.work.computing import compute

Q4, Q1 = date(2025, 12, 31), date(2026, 3, 31)
RATE = 1.15


def truth(day, net=False):
    """By line, in euros."""
    rates = {"EUR": 1, "GBP": RATE}
    return {line.name: rates[line.currency] * simulated.unpaid(line.name, day, net) for line in simulated.LINES}


@dataclass
class Team:
    actuary: Any
    portfolio: Any
    submit_run: Any
    approve: Any

    def load(self, day, suffix=""):
        lines = [replace(line, name=line.name + suffix) for line in simulated.LINES]
        import_file(self.actuary, self.portfolio, "extract.csv", simulated.extract(day, lines=lines))

    def value(self, day):
        valuation = draft(self.portfolio, day)
        valuation.exchange_rates = {"GBP": RATE}
        valuation.bases = [basis.model_dump(mode="json") for basis in usual_bases(day).values()]
        return save_valuation(self.actuary, valuation, reviewed=["interest", "exchange_rates"])

    def calculate(self, valuation):
        run = freeze_run(self.actuary, valuation)
        self.work()
        return Run.objects.get(pk=run.pk)

    def work(self):
        for run in Run.objects.under_way():
            compute(run.pk)

    def submit(self, run, **proposed):
        return self.submit_run(run, method="", **proposed)

    def sign(self, valuation):
        return self.approve(self.submit(self.calculate(valuation)))


def cells(table):
    """By row's heading, and then by the column's group and label."""
    names = [f"{column.group.partition(',')[0]} {column.label}".strip() for column in table.columns]
    rows = ([cell.value for cell, _ in table.cells(row)] for row in (*table.rows, *table.totals))
    return {row[0]: dict(zip(names, row, strict=True)) for row in rows}
