"""What the reader made of a file, as a document that a worker can hand to the page."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace

from valuation.documents import Document
from valuation.errors import Ambiguity, InputError
from valuation.reading.errors import BadCells
from valuation.reading.options import WHERE, ReadingOptions
from valuation.reading.results import Excerpt, Inference, Progress, Segment
from valuation.reading.tracing.addresses import renumbered
from valuation.reading.triangles import read_all, read_triangle
from valuation.reserving.triangle import Triangle

MOST_AT_ONCE = 100

Answers = Mapping[str, str]


class Choices(Document):
    """The user's answers, by reading option: for the whole file, and for single triangles by their `key`."""

    for_all: dict[str, str] = {}
    by_key: dict[str, dict[str, str]] = {}


class Finding(Document):
    """One triangle of the file; or a `question` or an `error` in its place."""

    key: str = ""
    label: str = ""
    line: str = ""
    triangle: Triangle | None = None
    inferences: tuple[Inference, ...] = ()
    warnings: tuple[str, ...] = ()
    excerpt: Excerpt | None = None
    question: Inference | None = None
    error: str = ""

    @property
    def to_date(self) -> float | None:
        return float(self.triangle.latest().sum()) if self.triangle else None


class Findings(Document):
    found: tuple[Finding, ...] = ()


def find(content: bytes, choices: Choices, progress: Progress | None = None) -> Findings:
    try:
        segments = read_all(content, with_answers(ReadingOptions(), choices.for_all), progress)
    except InputError as error:
        return Findings(found=(_finding(Segment({}, ReadingOptions(), error)),))
    if len(segments) > MOST_AT_ONCE:
        return Findings(found=(_narrowing(segments),))
    found = [_finding(answered(content, segment, choices)) for segment in segments]
    excerpts = iter(renumbered(content, [each.excerpt for each in found if each.excerpt]))
    return Findings(found=tuple(each.changed(excerpt=next(excerpts)) if each.excerpt else each for each in found))


def with_answers(options: ReadingOptions, answers: Answers) -> ReadingOptions:
    for option, value in answers.items():
        options = options.answered(option, value)
    return options


def label_of(segment: Segment) -> str:
    return ", ".join(segment.key.values())


def _key(segment: Segment) -> str:
    return json.dumps(segment.key, sort_keys=True)


def answered(content: bytes, segment: Segment, choices: Choices) -> Segment:
    """The segment as the answers that were given for it alone have it. It keeps its key, so they stay with it."""
    if not (answers := choices.by_key.get(_key(segment))):
        return segment
    try:
        return replace(segment, outcome=read_triangle(content, with_answers(segment.options, answers)))
    except InputError as error:
        return replace(segment, outcome=error)


def _finding(segment: Segment) -> Finding:
    outcome = segment.outcome
    named = Finding(key=_key(segment), label=label_of(segment), line=segment.line)
    if isinstance(outcome, Ambiguity):
        return named.changed(question=Inference(text=outcome.question, option=outcome.option, choices=outcome.choices))
    if isinstance(outcome, BadCells):
        return named.changed(error=str(outcome), excerpt=outcome.reading.excerpt, inferences=outcome.reading.inferences)
    if isinstance(outcome, InputError):
        return named.changed(error=str(outcome))
    return named.changed(
        triangle=outcome.triangle, inferences=outcome.inferences, warnings=outcome.warnings, excerpt=outcome.excerpt
    )


def _narrowing(segments: Sequence[Segment]) -> Finding:
    """Ask about the column or sheet that leaves the fewest, since nobody can check hundreds of triangles at once."""
    values: dict[str, dict[str, str]] = {}
    for options in (segment.options for segment in segments):
        picked = {WHERE + column: value for column, value in options.where.items()} | {"sheet": options.sheet or ""}
        for option, value in picked.items():
            values.setdefault(option, {})[value] = value
    option = max(values, key=lambda option: len(values[option]))
    many = f"The file holds {len(segments):,} triangles, and one import takes at most {MOST_AT_ONCE}."
    if len(values[option]) == 1:
        return Finding(error=f"{many} Give the range of the one that you want.")
    text = f"{many} Which {option.removeprefix(WHERE)} do you want?"
    return Finding(question=Inference(text=text, option=option, choices=values[option]))
