"""A contract's terms and outcome as facts and tables, for the pages and the reports."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from portfolios.runs.dashboard.basis import Fact, referred
from portfolios.runs.dashboard.workings import by_period
from valuation.contracts.contract import Contract
from valuation.contracts.engine import ContractInputs
from valuation.contracts.fields import Term, spoken, terms_of
from valuation.contracts.outcome import Exhibit, Outcome
from valuation.documents import Document
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import number


def tables(exhibit: Exhibit, terms: Contract, decimals: int) -> list[Table]:
    """Its table, if it has one, with the workings' note."""
    if not exhibit.workings.table:
        return []
    table = replace(by_period(exhibit.title, exhibit.workings, decimals), title=exhibit.title)
    if not exhibit.rows:
        return [table]
    rows: list[Row] = [[name, *row] for name, row in zip(exhibit.rows, table.rows, strict=True)]
    totals = ["" if series.total is None else series.total for series in exhibit.workings.table]
    summed: list[Row] = [["Total", *totals]] if any(total != "" for total in totals) else []
    return [replace(table, columns=[Column(terms.row_heading, "text"), *table.columns], rows=rows, totals=summed)]


def agreements_table(outcome: Outcome, decimals: int) -> Table:
    amounts = map(Column, ("One way", "The other", "Difference", "Tolerance"))
    rows: list[Row] = [
        [each.name, each.one, each.other, each.one - each.other, each.within, _verdict(each.holds)]
        for each in outcome.agreements
    ]
    columns = [Column("Figure", "text"), *amounts, Column("Agree", "text")]
    return Table("Figures reached in two ways", columns, rows, decimals=decimals)


def _verdict(holds: bool) -> Cell:
    return Cell("Yes") if holds else Cell("No", style="strong")


def terms_facts(inputs: ContractInputs) -> list[Fact]:
    """Each term that is set, never rounded."""
    facts = list(map(referred, inputs.references))
    for term, value in _given(inputs.terms):
        facts += _rows_facts(term, value) if term.has_rows else [Fact(term.title, _in_words(term, value))]
    return facts


def _rows_facts(term: Term, rows: Sequence[Document]) -> list[Fact]:
    """Each row gives only what is its own, and the defaults are said once."""
    facts, defaults = [], {}
    for place, row in enumerate(rows, 1):
        own = []
        for part, value in _given(row):
            words = f"{part.title}: {_in_words(part, value)}"
            if value == part.field.default:
                defaults[part.name] = words
            else:
                own.append(words)
        facts.append(Fact(f"{term.title}, {place}", " · ".join(own)))
    return facts + [Fact(f"{term.title}, unless said otherwise", " · ".join(defaults.values()))] * bool(defaults)


def _given(document: Document) -> Iterator[tuple[Term, Any]]:
    for term in terms_of(type(document)):
        if (value := getattr(document, term.name)) not in (None, (), ""):
            yield term, value


def _in_words(term: Term, value: Any) -> str:
    if isinstance(value, tuple):
        return "; ".join(_in_words(term, each) for each in value)
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, str):
        return spoken(value) if term.choices else value
    exact = (Decimal(repr(value)) * (100 if term.is_rate else 1)).normalize()
    places = len(f"{exact:f}".partition(".")[2])
    return number(float(exact), places) + "%" * term.is_rate
