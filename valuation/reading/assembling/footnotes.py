"""What notes say of the amounts. They are heard only on what the headings leave unsaid."""

import re
from collections.abc import Sequence

from valuation.reading import vocabulary
from valuation.reading.assembling.meaning import stated_basis, stated_measures
from valuation.reading.files.cells import Cell, Line
from valuation.reading.results import Remarks

_ON_OTHER_FIGURES = (vocabulary.RATIOS, vocabulary.COUNTS)


def with_footnotes(headings: Sequence[str], footnotes: Line, remarks: Remarks) -> list[str]:
    """The headings, and the words on the measure or the basis that the notes add to them."""
    added: list[str] = []
    for stated in (stated_measures, _bases):
        headed = stated(headings)
        for cell in footnotes:
            noted = stated(_on_the_amounts(cell))
            if noted and not headed:
                added += noted
                remarks.notes.append(f"The note {cell.quoted} at {cell.address} was taken as a heading.")
            elif noted and not set(noted) & set(headed) and vocabulary.AMOUNTS.found_in(cell.text):
                remarks.warnings.append(
                    f"A heading calls the amounts {headed[0]}, but the note at {cell.address} says {noted[0]}."
                )
    hints = [text for cell in footnotes for text in _on_the_amounts(cell) if vocabulary.PER_PERIOD.found_in(text)]
    return [*headings, *added, *["per period"] * bool(hints)]


def _bases(texts: Sequence[str]) -> Sequence[str]:
    basis = stated_basis(texts)
    return [basis] if basis else []


def _on_the_amounts(note: Cell) -> list[str]:
    """Its sentences, less those that point elsewhere, and each up to where it says what the amounts are not."""
    sentences = [each for each in re.split(r"[.;] ", note.text) if not vocabulary.ELSEWHERE.found_in(each)]
    kept = [vocabulary.EXCLUSION.removed_from(each) for each in sentences]
    return [each for each in kept if not any(words.found_in(each) for words in _ON_OTHER_FIGURES)]
