"""What notes say of the amounts. They are heard only on what the headings leave unsaid."""

import re
from collections.abc import Sequence

from valuation.reading import vocabulary
from valuation.reading.assembling.meaning import stated_basis, stated_measures
from valuation.reading.files.cells import Cell, Line
from valuation.reading.results import Remarks
from valuation.reading.vocabulary import Words

_SUBJECT = Words(
    rf"{vocabulary.CLAIMS.pattern}|\b(?:amounts|figures|values|data|basis|table|payments)\b|triang|dreieck|driehoek"
    r"|montant|betrag|\bwerte|zahlungen|\bimport[ei]|\bvalor|bedrag|donnees|chiffres|cifras"
)
_ELSEWHERE = Words(
    r"\b(?:see|refer|separate\w*|available|elsewhere|overleaf|siehe|voir|ver|vease|vedi|zie|[ie][nx]cluded)\b"
    r"|\b(?:next|other|another|previous|following|second) (?:sheet|tab|table|page|file)|\b(?:on|in) (?:sheet|tab)\b"
)
_QUALIFICATION = Words(
    r"\b(?:(?:not?|nicht)(?! a?[ck]umul)|excl\w*|in[ck]l\w*\b(?! case| outstanding)|without|net of|before|rather than"
    r"|instead of|derived from|hors|sans|y compris|ohne|sin|senza|sem|zonder)\b.*"
)


def with_footnotes(headings: Sequence[str], footnotes: Line, remarks: Remarks) -> list[str]:
    """The headings, and the words on the measure or the basis that the notes add to them."""
    added: list[str] = []
    for cell in footnotes:
        sentences = _sentences(cell)
        plain = list(filter(_describes_the_amounts, sentences))
        added += ["per period"] * any(map(vocabulary.PER_PERIOD.found_in, plain))
        for stated in (stated_measures, _bases):
            headed, noted = stated(headings), stated(plain)
            if noted and not headed:
                added += noted
                remarks.notes.append(f"The note {cell.quoted} at {cell.address} was taken as a heading.")
            elif noted and not set(noted) & set(headed) and any(map(_SUBJECT.found_in, plain)):
                remarks.warnings.append(
                    f"A heading calls the amounts {headed[0]}, but the note at {cell.address} says {noted[0]}."
                )
            elif not headed and (unheard := {*stated(sentences)} & {"incurred", "incremental"}):
                remarks.warnings.append(f"Check whether the note at {cell.address} makes the amounts {unheard.pop()}.")
    return [*headings, *added]


def _bases(texts: Sequence[str]) -> Sequence[str]:
    basis = stated_basis(texts)
    return [basis] if basis else []


def _sentences(note: Cell) -> list[str]:
    """Less those that point elsewhere, and each up to where it says what the amounts take in or leave out."""
    sentences = [each for each in re.split(r"[.;] ", note.text) if not _ELSEWHERE.found_in(each)]
    kept = map(_QUALIFICATION.removed_from, sentences)
    return [each for each in kept if not (vocabulary.RATIOS.found_in(each) or vocabulary.COUNTS.found_in(each))]


def _describes_the_amounts(sentence: str) -> bool:
    """As “Figures are incurred” and a bare “Incurred” do, and “Legal costs incurred since 2020” does not."""
    bare = len(re.findall(r"\w+", sentence.rpartition(":")[2].lstrip("0123456789 *.()[]"))) < 3
    return bare or _SUBJECT.found_in(sentence) or vocabulary.PAID_PLUS_RESERVES.found_in(sentence)
