"""The close: its lines and warnings, what has changed since the last one, and its scenarios."""

from collections.abc import Iterator
from dataclasses import replace

from portfolios.pages.charts import NEUTRAL
from portfolios.reports.contents import WITH_OVERRIDE, Contents
from portfolios.reports.pdf import blocks
from portfolios.reports.pdf.basis import warnings_of
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.pdf.charts import FALL, OVERRIDE, RISE, Bar, bars
from portfolios.reports.subject import Subject
from valuation.exhibits import analysis_of_change
from valuation.exhibits.tables import Table
from valuation.periods import in_words
from valuation.review.submission import BookedBasis


def by_line(subject: Subject) -> Iterator[Block]:
    yield blocks.heading("The close by line")
    yield from blocks.tables(subject.contents.by_line())


def warnings(subject: Subject) -> Iterator[Block]:
    return warnings_of(subject.warnings)


def restated_change(subject: Subject) -> Iterator[Block]:
    if subject.restated and (contents := subject.restated_contents):
        opening = subject.restated.opening
        yield blocks.heading("Analysis of change, since what now stands")
        yield blocks.paragraph(
            f"It opens on {str(opening).lower()}, signed for {in_words(opening.date)}. This analysis was made after "
            "the submission, and no approval covers it. The one that was submitted follows."
        )
        yield from _analyses(contents)


def change(subject: Subject) -> Iterator[Block]:
    if subject.document is None:
        return
    yield blocks.heading("Analysis of change, as submitted" if subject.restated else "Analysis of change")
    bases = [basis for basis in subject.contents.bases if basis.movement]
    if not (bases and (first := bases[0].movement)):
        yield blocks.paragraph("This submission has no opening position, so there is no change to explain.")
        return
    source = "the valuation that was signed for" if first.since else "a position that the actuary typed for"
    by_origin = " The workbook has each line by origin." if any(line.origins for line in first.lines) else ""
    yield blocks.paragraph(f"It opens on {source} {in_words(first.opening_date)}.{by_origin}")
    yield from _analyses(subject.contents)


def _analyses(contents: Contents) -> Iterator[Block]:
    drawn: list[Table] = []
    for basis in (basis for basis in contents.bases if basis.movement):
        yield _waterfall(basis, contents.decimals)
        for table in contents.analysis_of_change(basis):
            # Bases on the same curves have the same reserves, and differ only in their margins.
            if not any(table.rows == each.rows and table.totals == each.totals for each in drawn):
                yield from blocks.table(table)
                drawn.append(table)


def _waterfall(basis: BookedBasis, decimals: int) -> Block:
    assert basis.movement, "Only a basis with an opening position has an analysis of change."
    (opening, reached), *moves, (closing, amount) = analysis_of_change.waterfall(basis.movement, "margin", decimals)
    drawn = [Bar(opening, reached, NEUTRAL, strong=True)]
    for label, move in moves:
        drawn.append(Bar(label, move, RISE if move > 0 else FALL, base=reached))
        reached += move
    last = Bar(closing, amount, NEUTRAL, strong=True)
    drawn.append(replace(last, label=closing + WITH_OVERRIDE, colour=OVERRIDE) if basis.booking.override else last)
    title = f"{basis.words.margin}, {basis.booking.side}"
    return bars(f"{basis.name}: {title}" if basis.name else title, drawn, decimals)


def experience(subject: Subject) -> Iterator[Block]:
    if found := list(blocks.tables(subject.contents.actual_against_expected())):
        yield blocks.heading(f"Actual against expected{', as submitted' if subject.restated else ''}")
        yield blocks.paragraph("The workbook has each line by origin.")
        yield from found


def scenarios(subject: Subject) -> Iterator[Block]:
    if subject.scenarios:
        yield blocks.heading("Scenarios")
        yield from blocks.table(replace(subject.scenarios, title="The base and each scenario"))
