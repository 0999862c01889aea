"""A contract's workbook: its terms and exhibits as values, and formulas where its method has them."""

from collections.abc import Callable
from io import BytesIO
from typing import Any

from portfolios.contracts.exhibits import agreements_table, tables, terms_facts
from portfolios.reports.subject import ContractSubject
from portfolios.reports.workbook import direct, summary
from portfolios.reports.workbook.book import heading, opened
from portfolios.reports.workbook.exhibits import draw
from portfolios.reports.workbook.sheets import Book, Sheet, Stored
from portfolios.reports.workbook.summary import Compared
from valuation.contracts.outcome import Exhibit, Outcome
from valuation.workings import Figure

_COPIED = "Value: this method has no formulas here"


def contract_workbook(subject: ContractSubject) -> bytes:
    inputs, result, content = subject.inputs, subject.run.contract_result, BytesIO()
    outcome, decimals = result.outcome, subject.decimals
    title = f"{subject.portfolio.name}: {inputs.name}"
    with opened(content, inputs, title, subject.run.number, decimals, _size(outcome), subject.standing) as comparison:
        first, book = comparison.sheet, comparison.sheet.book
        heading(comparison, inputs, subject.document, subject.standing)
        first.fact("Method", f"{inputs.terms.name}, after {inputs.terms.paper}")
        _terms(book, subject)
        comparison.rows("The answer", _IN_FORMULAS.get(inputs.method, _copied)(book, inputs.terms, outcome))
        _override(first, subject)
        if outcome.headlines:
            first.section("Other figures")
            _figures(first, outcome.headlines)
        if outcome.agreements:
            draw(first, agreements_table(outcome, decimals))
        summary.hashes(first, inputs, result, subject.document)
        summary.legend(first)
        summary.warnings(first, outcome.warnings)
        for place, exhibit in enumerate(outcome.exhibits, 1):
            _exhibit(book.sheet(f"Exhibit {place}", exhibit.title), exhibit, subject)
    return content.getvalue()


def _size(outcome: Outcome) -> float:
    columns = (series for each in outcome.exhibits for series in each.workings.table if series.kind == "amount")
    return max(abs(amount or 0.0) for amount in (outcome.answer.amount, *(v for each in columns for v in each.values)))


def _copied(book: Book, terms: Any, outcome: Outcome) -> list[Compared]:
    answer = outcome.answer
    rows = [(answer.label, answer.amount), ("Best estimate", answer.best_estimate), ("Margin", answer.margin)]
    return [Compared(label, Stored(amount), amount, _COPIED) for label, amount in rows if amount is not None]


_IN_FORMULAS: dict[str, Callable[[Book, Any, Outcome], list[Compared]]] = {"direct": direct.calculated}


def _override(sheet: Sheet, subject: ContractSubject) -> None:
    if (booking := subject.booking).override:
        sheet.section("Booked: an override")
        sheet.figure(booking.label, Stored(booking.amount))
        if booking.margin is not None:
            sheet.figure("Margin", Stored(booking.margin))
        sheet.note(f"Every other figure is before the override. Rationale: {booking.override.reason}", "alert")


def _terms(book: Book, subject: ContractSubject) -> None:
    sheet = book.sheet("Terms", "The contract's terms")
    sheet.section("As they were calculated", "They are text, which no formula follows.")
    for fact in terms_facts(subject.inputs):
        sheet.fact(fact.label, fact.text)


def _figures(sheet: Sheet, figures: tuple[Figure, ...]) -> None:
    for each in figures:
        sheet.figure(each.label, Stored(each.value), each.kind)


def _exhibit(sheet: Sheet, exhibit: Exhibit, subject: ContractSubject) -> None:
    workings = exhibit.workings
    sheet.section("Values, copied from the run", workings.formula)
    _figures(sheet, workings.figures)
    for each in tables(exhibit, subject.inputs.terms, subject.decimals):
        draw(sheet, each)
    if workings.note:
        sheet.note(workings.note)
