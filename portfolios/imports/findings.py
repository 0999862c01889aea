"""What the reader made of a file, as a document that a worker can hand to the page."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from valuation.documents import Document
from valuation.errors import Ambiguity, InputError
from valuation.reading.errors import BadCells
from valuation.reading.extracts.labels import side_named
from valuation.reading.extracts.options import NO_ANSWERS
from valuation.reading.extracts.reader import Extract, ExtractLine, is_extract, read_extract
from valuation.reading.files.opening import open_file, split_up
from valuation.reading.options import WHERE, ReadingOptions
from valuation.reading.records.columns import folded
from valuation.reading.records.heads import head_of, holds_records
from valuation.reading.results import Excerpt, Inference, Progress, Remarks, Segment
from valuation.reading.tracing.addresses import renumbered
from valuation.reading.triangles import read_all, read_triangle
from valuation.reserving.earning import OriginKind
from valuation.reserving.triangle import Triangle
from valuation.reserving.triangle_set import TriangleSet

MOST_AT_ONCE = 100

READER = "reader"
READERS = {"extract": "An extract: each line's whole set", "triangles": "Separate triangles"}
# Each of these answers picks out single triangles.
OF_ONE_TRIANGLE = ("cell_range", "value_column", "measure")
UNNAMED = "file:"

Answers = Mapping[str, str]
Options = TypeVar("Options", bound=ReadingOptions)


class Choices(Document):
    """The user's answers, by reading option: for the whole file, and for single triangles by their `key`."""

    for_all: dict[str, str] = {}
    by_key: dict[str, dict[str, str]] = {}


class Finding(Document):
    """What goes to one line: an extract's set of triangles, or one triangle of any other file.

    A `question` or an `error` may stand in its place. `origins` is None where the reader does not look for their kind.
    """

    key: str = ""
    label: str = ""
    line: str = ""
    triangles: TriangleSet = TriangleSet()
    origins: OriginKind | None = None
    inferences: tuple[Inference, ...] = ()
    warnings: tuple[str, ...] = ()
    excerpt: Excerpt | None = None
    question: Inference | None = None
    error: str = ""

    @property
    def triangle(self) -> Triangle | None:
        """The one that leads: paid before incurred, and gross before net."""
        return next(iter([*self.triangles.gross.values(), *self.triangles.net.values()]), None)

    @property
    def to_date(self) -> float | None:
        return float(self.triangle.latest().sum()) if self.triangle else None


class Findings(Document):
    """An `extract`, or else what was `found` in its place."""

    extract: Extract | None = None
    found: tuple[Finding, ...] = ()

    def each(self) -> tuple[Finding, ...]:
        return tuple(map(_of_line, self.extract.lines)) if self.extract else self.found


def headings_of(content: bytes) -> list[str]:
    """What another quarter's file is known by: the headings of its long tables, and the names of its sheets."""
    try:
        sources = list(open_file(content, Remarks()))
        heads = [head_of(split_up(source)) for source in sources]
    except InputError:
        # The reading that follows says what is wrong.
        return []
    headings = [heading for head in heads if head and holds_records(head, NO_ANSWERS) for heading in head.headings]
    sheets = [source.name for source in sources] if len(sources) > 1 else []
    return sorted({folded(name).replace("\0", "")[:200] for name in [*headings, *sheets] if name})


def reads_as_extract(content: bytes, answers: Answers) -> bool:
    if READER in answers:
        return answers[READER] == "extract"
    try:
        return answers.keys().isdisjoint(OF_ONE_TRIANGLE) and (is_extract(content) or _has_net_sheets(content))
    except InputError:
        # The reading that follows says what is wrong.
        return False


def _has_net_sheets(content: bytes) -> bool:
    """Read apart, a workbook's gross and net triangles would become two lines, and be added."""
    sides = [side_named(source.name) for source in open_file(content, Remarks()) if not source.hidden]
    return len(sides) > 1 and not {"net", "ceded"}.isdisjoint(sides)


def find_extract(content: bytes, name: str, choices: Choices) -> Findings:
    try:
        return Findings(extract=read_extract(content, name, with_answers(NO_ANSWERS, choices.for_all)))
    except InputError as error:
        return Findings(found=(_refused(Finding(), error),))


def find_triangles(content: bytes, choices: Choices, progress: Progress | None = None) -> Findings:
    try:
        segments = read_all(content, with_answers(NO_ANSWERS, choices.for_all), progress)
    except InputError as error:
        return Findings(found=(_refused(Finding(), error),))
    if len(segments) > MOST_AT_ONCE:
        return Findings(found=(_narrowing(segments),))
    found = [_of_segment(answered(content, segment, choices)) for segment in segments]
    excerpts = iter(renumbered(content, [each.excerpt for each in found if each.excerpt]))
    return Findings(found=tuple(each.changed(excerpt=next(excerpts)) if each.excerpt else each for each in found))


def with_answers(options: Options, answers: Answers) -> Options:
    for option, value in answers.items():
        if option != READER:
            options = options.answered(option, value)
        elif value not in READERS:
            raise InputError(f"A file is read as {' or '.join(READERS)}, not as “{value}”.")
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


def _of_line(line: ExtractLine) -> Finding:
    """A line that is named after its file is known again by that name without its dates."""
    return Finding(
        key=line.key or UNNAMED + re.sub(r"q?\d+|[\W_]+", "", line.name.casefold()),
        label=line.name,
        line=line.name,
        triangles=line.triangles,
        origins=line.origins,
        inferences=tuple(Inference(text=note) for note in line.notes),
        warnings=line.warnings,
    )


def _of_segment(segment: Segment) -> Finding:
    outcome = segment.outcome
    named = Finding(key=_key(segment), label=label_of(segment), line=segment.line)
    if isinstance(outcome, InputError):
        return _refused(named, outcome)
    triangles = TriangleSet(gross={outcome.triangle.measure: outcome.triangle})
    return named.changed(
        triangles=triangles, inferences=outcome.inferences, warnings=outcome.warnings, excerpt=outcome.excerpt
    )


def _refused(named: Finding, error: InputError) -> Finding:
    if isinstance(error, Ambiguity):
        return named.changed(question=Inference(text=error.question, option=error.option, choices=error.choices))
    if isinstance(error, BadCells):
        return named.changed(error=str(error), excerpt=error.reading.excerpt, inferences=error.reading.inferences)
    return named.changed(error=str(error))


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
