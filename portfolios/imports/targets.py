"""Which line each of a file's findings goes to: where it went before, or by its name, unless the user says."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from portfolios.assumptions.selectors import business_classes
from portfolios.books.models import FIRST_LINE, DataVersion, Line, Portfolio
from portfolios.imports.findings import UNNAMED, Finding
from portfolios.imports.memory import Destinations, left_out_before, typed_for
from portfolios.imports.models import Import
from valuation.business_classes import proposed_class
from valuation.errors import InputError
from valuation.reading.extracts.labels import side_named
from valuation.reserving.triangle import Triangle

NEW, LEFT_OUT, NET = "new", "out", ":net"
USUAL_CLASS = "Liability"

_MOTOR = re.compile(r"\b(auto|automobile|car|vehicle)s?\b")
_LONGEST_NAME = 120


@dataclass(frozen=True)
class Target:
    """A finding goes to a `line`, or else to a new line of that `name`. `net` takes its amounts as net ones."""

    finding: Finding
    line: Line | None = None
    net: bool = False
    left_out: bool = False
    name: str = ""
    business_class: str = ""

    def __str__(self) -> str:
        return self.line.name if self.line else self.name

    @property
    def choice(self) -> str:
        """As the page offers it, and as it is kept until the import is saved."""
        return LEFT_OUT if self.left_out else f"{self.line.pk if self.line else NEW}{NET if self.net else ''}"

    @property
    def triangles(self) -> dict[DataVersion.Kind, Triangle]:
        found = self.finding.triangles
        sides = [(self.net, found.gross), (True, found.net)]
        return {DataVersion.kind_of(net, quantity): each for net, side in sides for quantity, each in side.items()}

    def chosen(self, choice: str, lines: Mapping[int, Line]) -> "Target":
        """A line that is no longer there cannot take it."""
        place = choice.removesuffix(NET)
        line = lines.get(int(place)) if place.isdecimal() else None
        net = choice.endswith(NET) and not self.finding.triangles.net
        return replace(self, line=line, net=net, left_out=line is None and place != NEW)


def open_lines(portfolio: Portfolio) -> dict[int, Line]:
    return {line.pk: line for line in portfolio.lines.filter(archived=False, source=Line.Source.TRIANGLE)}


def unused_first_line(portfolio: Portfolio) -> Line | None:
    """The line with which a portfolio was begun, while it has no data. An import's first new line takes its place."""
    return portfolio.lines.filter(name=FIRST_LINE, archived=False, versions=None).first()


def targets_of(draft: Import, lines: Mapping[int, Line]) -> list[Target]:
    """One for each finding, with whatever the user has typed for it."""
    targets = []
    for target in _each_place_once(_likely(draft, lines)):
        typed = typed_for(draft, target.finding)
        name, business_class = typed.get("name", target.name), typed.get("business_class", target.business_class)
        target = replace(target, name=name, business_class=business_class)
        targets.append(target.chosen(typed["line"], lines) if "line" in typed else target)
    return targets


def _likely(draft: Import, lines: Mapping[int, Line]) -> Iterator[Target]:
    classes, before, left_out = business_classes(), Destinations(draft.portfolio), left_out_before(draft)
    named = {tidied(line.name).casefold(): line for line in lines.values()}
    measures = [finding.triangle and finding.triangle.measure for finding in draft.findings]
    of_one_line = len(measures) == 1 if draft.as_extract else len(set(measures)) == len(measures)
    for finding in draft.findings:
        name = tidied(finding.line)[:_LONGEST_NAME]
        new = Target(finding, name=name, business_class=likely_class(name, classes) or USUAL_CLASS)
        pk, net = before.of(finding)
        line = lines.get(pk) or named.get(name.casefold())
        if of_one_line:
            line = draft.line or line or _only_empty_line(draft, finding, lines)
        is_out = finding.triangle is None or finding.key in left_out or bool(draft.line and line is None)
        net = net if line and line.pk == pk else not draft.as_extract and side_named(finding.label) == "net"
        yield replace(new, line=line, net=net, left_out=is_out)


def _only_empty_line(draft: Import, finding: Finding, lines: Mapping[int, Line]) -> Line | None:
    if len(lines) != 1 or (line := next(iter(lines.values()))).versions.exists():
        return None
    is_named = draft.as_extract and not finding.key.startswith(UNNAMED)
    return None if is_named and line.name == FIRST_LINE else line


def _each_place_once(targets: Iterator[Target]) -> Iterator[Target]:
    taken: set[tuple[str, str]] = set()
    for target in targets:
        places = set() if target.left_out else set(_places(target))
        yield replace(target, left_out=True) if places & taken else target
        taken |= places


def _places(target: Target) -> list[tuple[str, DataVersion.Kind]]:
    return [(str(target).casefold(), kind) for kind in target.triangles]


def to_save(targets: Sequence[Target]) -> list[Target]:
    return [target for target in targets if target.finding.triangle and not target.left_out]


def require_sound(targets: Sequence[Target]) -> None:
    """Of those to be saved. The class sets the capital ratio, so neither of two for one line may quietly win."""
    if not targets:
        raise InputError("Every triangle is left out. Choose the line that one of them goes to.")
    taken: set[tuple[str, str]] = set()
    first: dict[str, Target] = {}
    for target in targets:
        if not str(target):
            raise InputError("Name the new line.")
        if twice := [kind for name, kind in _places(target) if (name, kind) in taken]:
            raise InputError(f"More than one {twice[0].words} triangle goes to “{target}”. It can take only one.")
        taken.update(_places(target))
        _require_alike(first.setdefault(str(target).casefold(), target), target)


def _require_alike(one: Target, other: Target) -> None:
    if not one.line and not other.line and one.business_class != other.business_class:
        classes = f"{one.business_class} and {other.business_class}"
        raise InputError(f"“{one}” is given two classes, {classes}. Choose one for both rows.")
    currencies = [target.finding.triangles.currency for target in (one, other)]
    if all(currencies) and currencies[0] != currencies[1]:
        raise InputError(f"“{one}” is given amounts in two currencies, {currencies[0]} and {currencies[1]}.")


def likely_class(name: str, classes: Sequence[str]) -> str | None:
    """The class of that name, or the segment that the name suggests, or else the first class that it mentions."""

    def words(text: str) -> str:
        return _MOTOR.sub("motor", re.sub(r"[\W_]+", " ", f" {text.casefold()} "))

    if (proposed := proposed_class(name)) in classes:
        return next((each for each in classes if words(each) == words(name)), proposed)
    places = {each: words(name).find(words(each)) for each in classes}
    mentioned = [each for each in classes if places[each] >= 0]
    return min(mentioned, key=lambda each: (places[each], -len(each)), default=None)


def tidied(name: str) -> str:
    spaced = " ".join(name.replace("_", " ").split())
    return spaced[:1].upper() + spaced[1:]
