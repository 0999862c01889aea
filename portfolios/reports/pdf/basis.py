"""The parts of a report that say what it rests on: assumptions, checks, warnings and limits."""

from collections.abc import Iterator, Sequence

from portfolios.reports.pdf import blocks
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.pdf.margins import A_MODELS_FIGURE
from portfolios.reports.subject import Subject
from portfolios.runs.dashboard.allocation import correlation_table
from portfolios.runs.dashboard.basis import basis_facts, method_facts, reporting_facts
from valuation.exhibits.bookings import checks_table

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
    said = [fact for fact in method_facts(inputs) if not (inputs.correlation and fact.label == "Correlation")]
    yield blocks.facts([*reporting_facts(inputs), *basis_facts(inputs), *said])
    if inputs.correlation:
        names = [line.name for line in inputs.lines]
        yield from blocks.table(correlation_table("Correlation between the lines", inputs.correlation, names))
    if subject.document:
        yield from blocks.table(checks_table(subject.document))


def warnings_of(warnings: Sequence[str]) -> Iterator[Block]:
    if warnings:
        yield blocks.heading("Warnings")
        yield blocks.bullets(warnings)


def limits(subject: Subject) -> Iterator[Block]:
    yield blocks.heading("Limits")
    yield blocks.bullets(_LIMITS)
