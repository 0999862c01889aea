"""The PDF. Its content goes to typst as JSON, so nothing that a user typed is ever read as markup."""

import json
import re
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from portfolios.reports.pdf import answer, appendix, basis, close, contract, margins, record
from portfolios.reports.subject import AnySubject, ContractSubject, Subject
from valuation.periods import in_words

if TYPE_CHECKING:
    import typst

_TEMPLATE = Path(__file__).with_name("report.typ")
_SECTIONS = (
    close.by_line,
    close.warnings,
    close.restated_change,
    close.change,
    close.experience,
    close.scenarios,
    basis.basis,
    margins.compared,
    margins.factors,
    margins.run_off,
    margins.sensitivities,
    margins.percentile,
    basis.limits,
    record.record,
    appendix.appendix,
)
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def pdf_of(subject: AnySubject) -> bytes:
    import typst

    given = {"report": json.dumps(_printable(_content(subject)), allow_nan=False)}
    typeset: Callable[..., Any] = partial(typst.compile, str(_TEMPLATE), font_paths=_fonts(), pdf_tags=False)
    try:
        return typeset(sys_inputs=given, pdf_standards="a-2b")
    except typst.TypstError as error:
        # The archival standard refuses a character that no font has. The report is still made, and says so.
        if "PDF/A" not in str(error):
            raise
        return typeset(sys_inputs=given | {"lacks_a_font": "yes"})


@cache
def _fonts() -> "typst.Fonts":
    """Typst's own, and the system's for the scripts that those lack."""
    import typst

    return typst.Fonts()


def _content(subject: AnySubject) -> dict[str, Any]:
    run, submission = subject.run, subject.submission
    return {
        "name": subject.name,
        "date": in_words(run.date),
        "mark": _mark(subject),
        "notices": list(record.notices(subject)),
        "standing": record.standing(subject),
        "reference": f"{submission}, {submission.hash[:12]}" if submission else f"{run}, {run.result_hash[:12]}",
        **_BY_KIND[type(subject)](subject),
    }


def _mark(subject: AnySubject) -> dict[str, str] | None:
    """For the head of every page, and across it."""
    if (later := subject.successor) and later.closed_at:
        return {"head": f"SUPERSEDED on {in_words(later.closed_at)} by {str(later).lower()}", "across": "SUPERSEDED"}
    return None if subject.signed else {"head": "DRAFT: NOT SIGNED", "across": "DRAFT"}


def _of_reserves(subject: Subject) -> dict[str, Any]:
    return {
        "title": "Claims reserves and their risk margin",
        "topic": "Risk margin",
        "terms": _terms(subject),
        "answer": list(answer.answer(subject)),
        "body": [block for section in _SECTIONS for block in section(subject)],
    }


def _terms(subject: Subject) -> str:
    """For the foot of every page."""
    contents = subject.contents
    sides = {basis.booking.side for basis in contents.bases} or {"gross"}
    side = f", {sides.pop()} of reinsurance" if len(sides) == 1 else ""
    exceptions = ", unless stated" if contents.has_net or subject.inputs.foreign_currencies else ""
    return f"Amounts in {subject.portfolio.money}{side}{exceptions}"


_BY_KIND: dict[type, Callable[[Any], dict[str, Any]]] = {Subject: _of_reserves, ContractSubject: contract.content}


def _printable(content: Any) -> Any:
    """Without control characters, nor those that would turn round the figures that follow them."""
    if isinstance(content, str):
        return _UNPRINTABLE.sub(" ", content)
    if isinstance(content, dict):
        return {key: _printable(each) for key, each in content.items()}
    return [_printable(each) for each in content] if isinstance(content, list | tuple) else content
