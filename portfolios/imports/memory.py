"""What an import takes over from the one before: the user's answers, and where each triangle went, if anywhere."""

import json
from collections import defaultdict
from collections.abc import Collection

from portfolios.books.models import Portfolio
from portfolios.imports.findings import READER, Answers, Choices, Finding
from portfolios.imports.models import Import
from valuation.reading.extracts.labels import side_named
from valuation.reading.options import WHERE
from valuation.reading.records.columns import folded

CUT_OFF = "valuation_date"
OPTION_NAMES = {
    READER: "Read the file as",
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
_BY_PREFIX = {WHERE: "{}", "column:": "Column “{}”", "means:": "Rows of “{}”", "amounts:": "Amounts in “{}”"}


def like_this_one(draft: Import) -> Import | None:
    """The last import of a file with much the same headings. Files without any are alike if they are one line's."""
    own = set(draft.headings)
    for earlier in _to_the_same_place(draft):
        theirs = set(earlier.headings)
        if 2 * len(own & theirs) > len(own | theirs) or (draft.line and not theirs):
            return earlier
    return None


def on_offer(draft: Import) -> Import | None:
    """The import whose answers this one has, or could have."""
    return draft.remembered_from or like_this_one(draft) or next(iter(_to_the_same_place(draft)), None)


def _to_the_same_place(draft: Import) -> list[Import]:
    """One line's answers may pick its rows out of a file, so they never serve another line or the portfolio."""
    saved = _saved(draft.portfolio)
    if draft.line is None:
        return [each for each in saved if each.line_id is None]
    return [each for each in saved if draft.line.pk in each.targets.values()]


def _saved(portfolio: Portfolio) -> list[Import]:
    return list(portfolio.imports.filter(state=Import.State.SAVED).order_by("-saved_at"))


class Destinations:
    """Where a portfolio's imports have sent each key."""

    def __init__(self, portfolio: Portfolio) -> None:
        self.by_key: dict[str, tuple[int, bool]] = {}
        self.by_name: dict[str, set[int]] = defaultdict(set)
        for earlier in reversed(_saved(portfolio)):
            for key, pk in earlier.targets.items():
                self.by_key[key] = pk, key in earlier.as_net
                if not earlier.as_extract and key not in earlier.as_net:
                    self._note_values(json.loads(key).values(), pk)

    def _note_values(self, values: Collection[str], pk: int) -> None:
        if not {"net", "ceded"} & set(map(side_named, values)):
            for value in values:
                self.by_name[folded(value)].add(pk)

    def of(self, finding: Finding) -> tuple[int, bool]:
        """The line's id, or 0, and whether it went there as net.

        An extract's line that was once imported as separate triangles goes where its gross ones went.
        """
        if finding.label and finding.key in self.by_key:
            return self.by_key[finding.key]
        lines = self.by_name[finding.key]
        return next(iter(lines)) if len(lines) == 1 else 0, False


def worth_remembering(choices: Choices) -> Choices:
    by_key = {key: _lasting(answers) for key, answers in choices.by_key.items()}
    return Choices(for_all=_lasting(choices.for_all), by_key={key: own for key, own in by_key.items() if own})


def _lasting(answers: Answers) -> dict[str, str]:
    return {option: value for option, value in answers.items() if option not in _FOR_ONE_PERIOD}


def option_name(option: str) -> str:
    for prefix, words in _BY_PREFIX.items():
        if option.startswith(prefix):
            return words.format(option.removeprefix(prefix))
    return OPTION_NAMES.get(option) or option.replace("_", " ").capitalize()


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
    if draft.as_extract or finding.key in draft.typed:
        return draft.typed.get(finding.key, {})
    of_its_line = (typed for typed in draft.typed.values() if finding.line and typed["of"] == finding.line)
    return next(of_its_line, {})
