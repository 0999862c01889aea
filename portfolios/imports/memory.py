"""What an import takes over from the one before: the user's answers, and where each triangle went, if anywhere."""

import re

from portfolios.books.models import Line, Portfolio
from portfolios.imports.findings import Answers, Choices, Finding
from portfolios.imports.models import Import
from valuation.reading.options import WHERE

CUT_OFF = "valuation_date"
OPTION_NAMES = {
    "basis": "Cumulative or incremental",
    "measure": "Paid or incurred",
    "grain": "Periods",
    CUT_OFF: "Cut off at",
    "decimal": "Decimal mark",
    "date_order": "Order in dates",
    "sheet": "Sheet",
    "cell_range": "Range of the amounts",
    "origin_column": "Origin column",
    "development_column": "Development column",
    "value_column": "Amount column",
}

# Carried over, either would drop the next period's diagonal.
_FOR_ONE_PERIOD = (CUT_OFF, "cell_range")
_MOTOR = re.compile(r"\b(auto|automobile|car|vehicle)s?\b")


def last_import(portfolio: Portfolio, line: Line | None = None) -> Import | None:
    return next((each for each in _saved(portfolio) if line is None or line.pk in each.targets.values()), None)


def _saved(portfolio: Portfolio) -> list[Import]:
    return list(portfolio.imports.filter(state=Import.State.SAVED).order_by("-saved_at"))


def worth_remembering(choices: Choices) -> Choices:
    by_key = {key: _lasting(answers) for key, answers in choices.by_key.items()}
    return Choices(for_all=_lasting(choices.for_all), by_key={key: own for key, own in by_key.items() if own})


def _lasting(answers: Answers) -> dict[str, str]:
    return {option: value for option, value in answers.items() if option not in _FOR_ONE_PERIOD}


def option_name(option: str) -> str:
    return OPTION_NAMES.get(option) or option.removeprefix(WHERE)


def answers_for(choices: Choices, key: str) -> dict[str, str]:
    return choices.for_all | choices.by_key.get(key, {})


def in_words(choices: Choices, key: str) -> list[str]:
    return [f"{option_name(option)}: {value.replace('_', ' ')}" for option, value in answers_for(choices, key).items()]


def left_out_before(draft: Import) -> set[str]:
    """The keys of the triangles that were left out when last seen. One line's import speaks only for that line's."""
    keys: set[str] = set()
    for earlier in reversed(_saved(draft.portfolio)):
        keys = keys - earlier.targets.keys() | set(earlier.left_out if earlier.line_id == draft.line_id else ())
    return keys & {finding.key for finding in draft.findings if finding.label}


def typed_for(draft: Import, finding: Finding) -> dict[str, str]:
    """A triangle that an answer has brought to light, or given another key, takes what was typed for its line."""
    of_its_line = (typed for typed in draft.typed.values() if finding.line and typed["of"] == finding.line)
    return draft.typed.get(finding.key) or next(of_its_line, {})


def likely_targets(draft: Import, lines: list[Line], left_out: set[str]) -> list[Line | str | None]:
    """For each finding: a line, the name for a new one, or None to leave it out. No place is offered twice."""
    named, by_pk = {tidied(line.name).casefold(): line for line in lines}, {line.pk: line for line in lines}
    went_to = {key: pk for earlier in reversed(_saved(draft.portfolio)) for key, pk in earlier.targets.items()}
    measures = [finding.triangle and finding.triangle.measure for finding in draft.findings]
    of_one_line = len(set(measures)) == len(measures)
    only = draft.line or (lines[0] if len(lines) == 1 and not lines[0].versions.exists() else None)

    def likely(finding: Finding) -> Line | str | None:
        if finding.key in left_out:
            return None
        if draft.line and of_one_line:
            return draft.line
        remembered = by_pk.get(went_to.get(finding.key, 0)) if finding.label else None
        known = remembered or named.get(tidied(finding.line).casefold()) or (only if of_one_line else None)
        return known or (None if draft.line else tidied(finding.line))

    places = list(zip(map(likely, draft.findings), measures, strict=True))
    return [place[0] if places.index(place) == at else None for at, place in enumerate(places)]


def likely_class(name: str, classes: list[str]) -> str:
    """The first class that a line's name mentions, so that "Motor liability" is Motor; the longest, in a tie."""

    def words(text: str) -> str:
        return _MOTOR.sub("motor", re.sub(r"[\W_]+", " ", f" {text.casefold()} "))

    places = {each: words(name).find(words(each)) for each in classes}
    mentioned = [each for each in classes if places[each] >= 0]
    return min(mentioned, key=lambda each: (places[each], -len(each)), default="Liability")


def tidied(name: str) -> str:
    spaced = " ".join(name.replace("_", " ").split())
    return spaced[:1].upper() + spaced[1:]
