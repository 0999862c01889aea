"""A contract's terms and outcome as facts and tables, for the pages and the reports."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from portfolios.contracts.terms import Term, spoken, terms_of
from portfolios.pages.tables import Cell, Column, Row, Table
from portfolios.runs.dashboard.basis import Fact, referred
from portfolios.runs.dashboard.workings import by_period
from valuation.contracts.engine import ContractInputs
from valuation.contracts.outcome import Exhibit, Outcome
from valuation.documents import Document
from valuation.formatting import number


def tables(exhibit: Exhibit, decimals: int) -> list[Table]:
    """Its table, if it has one, with the workings' note."""
    if not exhibit.workings.table:
        return []
    table = replace(by_period(exhibit.title, exhibit.workings, decimals), title=exhibit.title)
    if not exhibit.rows:
        return [table]
    rows: list[Row] = [[name, *row] for name, row in zip(exhibit.rows, table.rows, strict=True)]
    totals = ["" if series.total is None else series.total for series in exhibit.workings.table]
    summed: list[Row] = [["Total", *totals]] if any(total != "" for total in totals) else []
    return [replace(table, columns=[Column("Item", "text"), *table.columns], rows=rows, totals=summed)]


def agreements_table(outcome: Outcome, decimals: int) -> Table:
    columns = [Column("Figure", "text"), *map(Column, ("One way", "The other", "Difference")), Column("Agree", "text")]
    rows: list[Row] = [
        [each.name, each.one, each.other, each.one - each.other, "Yes" if each.holds else Cell("No", style="strong")]
        for each in outcome.agreements
    ]
    return Table("Figures reached in two ways", columns, rows, decimals=decimals)


def terms_facts(inputs: ContractInputs, decimals: int) -> list[Fact]:
    """Each term that is set, never rounded: an amount has at least `decimals`."""
    facts = list(map(referred, inputs.references))
    for term, value in _given(inputs.terms):
        if not term.has_rows:
            facts.append(Fact(term.title, _in_words(term, value, decimals)))
            continue
        for place, row in enumerate(value, 1):
            words = (f"{part.title}: {_in_words(part, entry, decimals)}" for part, entry in _given(row))
            facts.append(Fact(f"{term.title}, {place}", " · ".join(words)))
    return facts


def _given(document: Document) -> Iterator[tuple[Term, Any]]:
    for term in terms_of(type(document)):
        if (value := getattr(document, term.name)) not in (None, (), ""):
            yield term, value


def _in_words(term: Term, value: Any, decimals: int) -> str:
    if isinstance(value, tuple):
        return "; ".join(_in_words(term, each, decimals) for each in value)
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, str):
        return spoken(value) if term.choices else value
    exact = (Decimal(repr(value)) * (100 if term.is_rate else 1)).normalize()
    places = len(f"{exact:f}".partition(".")[2])
    return number(float(exact), max(places, decimals if term.kind == "amount" else 0)) + "%" * term.is_rate
