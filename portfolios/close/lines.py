"""Each line's state in a close: its data, its selections, whether it is calculated, and its warnings."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal

from django.urls import reverse

from portfolios.books.models import DataVersion
from portfolios.close.state import Close
from portfolios.runs.models import LineChoices
from portfolios.runs.requirements import line_link
from valuation.exhibits.close import LineRow, warning_counts
from valuation.exhibits.tables import Cell
from valuation.reserving.selections import Selections

STATES = ("Data", "Selections", "Calculation", "Warnings")

Selected = Literal["defaults", "selected", "carried", "needs_a_look", "none"]
Calculation = Literal["calculated", "calculating", "out_of_date", "ready", "blocked", "not_yet", "left_out", "no_data"]

_LOOKS = {
    "defaults": ("Defaults", "in-order"),
    "selected": ("Selected", "in-order"),
    "carried": ("Carried", "in-order"),
    "needs_a_look": ("Needs a look", "to-see"),
    "none": ("", ""),
    "calculated": ("Calculated", "in-order"),
    "calculating": ("Calculating", "to-do"),
    "out_of_date": ("Out of date", "to-see"),
    "ready": ("Ready", "to-do"),
    "blocked": ("Blocked", "at-fault"),
    "not_yet": ("Not yet", "to-do"),
    "left_out": ("Left out", "to-do"),
    "no_data": ("", ""),
}


@dataclass(frozen=True)
class LineState:
    """`place` counts from 1 among the lines of the run that is shown. `as_at` is the date of its data, if any."""

    stored: LineChoices
    place: int | None
    as_at: date | None
    selections: Selected
    calculation: Calculation
    warnings: int | None


def line_states(close: Close) -> Iterator[LineState]:
    """Of the lines that have a part in the figures, or may yet have. One that came after this close has none."""
    places = {line.id: place for place, line in enumerate(close.now.inputs.lines, 1)} if close.now else {}
    warnings = warning_counts(close.now) if close.now else {}
    leading = {stored.line_id: stored.versions[stored.kinds[0]] for stored in close.lines if stored.kinds}
    dates = dict(DataVersion.objects.filter(pk__in=leading.values()).values_list("line", "as_at"))
    doubted, blocked = {each.line for each in close.reminders}, {each.line for each in close.problems}
    is_past = bool(close.submission or close.later or close.later_data)
    for stored in close.lines:
        may_join = not stored.line.archived and (stored.kinds or not is_past)
        if stored.line_id in places or stored.is_valued or may_join:
            yield LineState(
                stored,
                places.get(stored.line_id),
                dates.get(stored.line_id),
                "needs_a_look" if stored.is_valued and stored.line in doubted else _selections(stored),
                _calculation(close, stored, stored.line_id in places, stored.line in blocked),
                warnings.get(stored.line_id),
            )


def _selections(stored: LineChoices) -> Selected:
    if not (stored.is_valued and stored.has_triangles):
        return "none"
    choices = stored.choices
    if choices.selections == choices.net_selections == Selections() and not choices.has_typed_share:
        return "defaults"
    return "selected" if stored.revision else "carried"


def _calculation(close: Close, stored: LineChoices, is_in_run: bool, is_blocked: bool) -> Calculation:
    if not stored.is_valued and not is_in_run:
        return "left_out" if stored.kinds else "no_data"
    if close.under_way:
        return "calculating"
    if is_in_run and (close.submission or close.is_calculated):
        return "calculated"
    if is_blocked:
        return "blocked"
    if is_in_run:
        return "out_of_date"
    return "not_yet" if close.problems else "ready"


def line_rows(close: Close) -> list[LineRow]:
    return [_row(close, state) for state in line_states(close)]


def _row(close: Close, state: LineState) -> LineRow:
    stored = state.stored
    data = _data_link(close, stored)
    figures = reverse("runs:reserve", args=[close.run.pk, state.place]) if close.run and state.place else data
    choices = line_link(stored, "selections" if stored.has_triangles else "adjustments")
    cells = [_data(state, data), _cell(state.selections, choices), _cell(state.calculation), _warnings(state.warnings)]
    return LineRow(stored.line_id, Cell(stored.line.name, link=figures), cells)


def _data_link(close: Close, stored: LineChoices) -> str:
    """Once there are later data, the line's own page would show those."""
    if stored.kinds and (close.later or close.later_data):
        return reverse("books:version", args=[stored.versions[stored.kinds[0]]])
    return reverse("books:line", args=[stored.line_id])


def _data(state: LineState, link: str) -> Cell:
    stored = state.stored
    if not stored.kinds:
        return Cell("No data", link=link, style="to-do")
    day, valuation = state.as_at, stored.valuation
    words = f"{day.day} {day:%b %Y}" if day else "Entered"
    currency = "" if stored.currency == valuation.currency else f", {stored.currency}"
    return Cell(words + currency, link=link, style="to-see" if day and day < valuation.date else "in-order")


def _cell(code: str, link: str = "") -> Cell:
    words, style = _LOOKS[code]
    return Cell(words, link=link if words else "", style=style)


def _warnings(count: int | None) -> Cell:
    if count is None:
        return Cell("")
    return Cell(str(count), link="#warnings", style="to-see") if count else Cell("0", style="in-order")
