"""The parts of a report that say what it rests on: assumptions, checks, warnings and limits."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from portfolios.reports.pdf import blocks
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.pdf.margins import A_MODELS_FIGURE
from portfolios.reports.subject import Subject
from portfolios.runs.dashboard.allocation import correlation_table
from portfolios.runs.dashboard.basis import Fact, basis_facts, method_facts, reporting_facts
from valuation.exhibits.bookings import checks_table
from valuation.review.submission import Submission

_MOST_CHECKS, _MOST_CORRELATED = 20, 12

ROUNDED = "Figures are rounded one by one, so a total may differ from the sum of its parts in the last digit."
_LIMITS = (
    "The best estimate takes the data, selections and adjustments as given. A projection from a triangle assumes that "
    "claims will develop as they have, and allows for no kind of event that the data does not hold.",
    "There is no deep market in claims reserves, so a fair value is a model's estimate and not an observed price. The "
    "methods disagree, and the capital that they assume often matters more than the method.",
    A_MODELS_FIGURE,
    ROUNDED,
)


def basis(subject: Subject) -> Iterator[Block]:
    inputs = subject.run.inputs
    yield blocks.heading("Assumptions and checks" if subject.document else "Assumptions")
    yield blocks.facts([*reporting_facts(inputs), *basis_facts(inputs), *_about_methods(subject)])
    if inputs.correlation and len(inputs.lines) > _MOST_CORRELATED:
        yield blocks.paragraph("The correlations between the lines are on the workbook's sheet of assumptions.")
    elif inputs.correlation:
        names = [line.name for line in inputs.lines]
        yield from blocks.table(correlation_table("Correlation between the lines", inputs.correlation, names))
    if subject.document:
        yield from _checks(subject.document)


def _about_methods(subject: Subject) -> list[Fact]:
    """The table of methods has each one's main parameter, and the correlations have a table of their own."""
    inputs = subject.inputs
    told = {
        method.label
        for key, method in inputs.methods.items()
        if key not in subject.shown.leading and method == type(method)()
    }
    if inputs.correlation:
        told.add("Correlation")
    return [fact for fact in method_facts(inputs) if fact.label not in told]


def _checks(document: Submission) -> Iterator[Block]:
    others = [check for check in document.checks if check.outcome != "passed"]
    if len(document.checks) <= _MOST_CHECKS:
        yield from blocks.table(checks_table(document))
        return
    if others:
        table = checks_table(document.model_copy(update={"checks": others}))
        yield from blocks.table(replace(table, title="Checks that did not pass"))
    passed = len(document.checks) - len(others)
    yield blocks.paragraph(f"{passed} of the {len(document.checks)} checks passed. The workbook lists them all.")


def warnings_of(warnings: Sequence[str]) -> Iterator[Block]:
    if warnings:
        yield blocks.heading("Warnings")
        yield blocks.bullets(warnings)


def limits(subject: Subject) -> Iterator[Block]:
    yield blocks.heading("Limits")
    yield blocks.bullets(_LIMITS)
