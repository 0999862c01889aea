"""Which line each of a file's findings goes to, and what the user confirms before they are saved."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django import forms

from portfolios.assumptions.forms.fields import NameField
from portfolios.assumptions.selectors import business_classes
from portfolios.books.grid.tables import decimals_in
from portfolios.books.models import Line
from portfolios.imports.comparison import Comparison
from portfolios.imports.confirmations import confirmations
from portfolios.imports.memory import left_out_before, typed_for
from portfolios.imports.models import Import
from portfolios.imports.services import keep_typed
from portfolios.imports.targets import LEFT_OUT, NET, NEW, Target, likely_class, open_lines, targets_of, to_save

_LONGEST_KEPT = 1000
# Beyond so many lines, a row is offered only those that no other row goes to, lest the page grow as their square.
_MOST_OFFERED = 30


class TargetForm(forms.Form):
    line = forms.ChoiceField(
        label="Goes to", error_messages={"invalid_choice": "That line is no longer there. Choose another."}
    )
    name = NameField(label="Line name", required=False)
    business_class = forms.ChoiceField(label="Class of business", required=False)

    def __init__(self, data: Any, place: int, likely: Target, lines: Sequence[Line], classes: Sequence[str]) -> None:
        initial = {"line": likely.choice, "name": likely.name, "business_class": likely.business_class}
        super().__init__(data, prefix=f"t{place}", initial=initial)
        self.likely, self.finding, self.place = likely, likely.finding, place
        self.lines = {line.pk: line for line in (*lines, likely.line) if line}
        self.measure = self.finding.triangle.measure if self.finding.triangle else ""
        self.class_in_doubt = likely_class(likely.name, classes) is None
        places = {str(pk): line.name for pk, line in self.lines.items()} | {NEW: "A new line"}
        as_net = {place + NET: f"{name}, net of reinsurance" for place, name in places.items()}
        choices = places | {LEFT_OUT: "Leave out"} | ({} if self.finding.triangles.net else as_net)
        self.fields["line"].choices = choices  # type: ignore[attr-defined]
        self.fields["business_class"].choices = {name: name for name in classes}  # type: ignore[attr-defined]

    @property
    def decimals(self) -> int:
        return decimals_in(self.finding.triangle) if self.finding.triangle else 0

    def typed(self) -> dict[str, str]:
        """Only what the user has changed, so that the rest follows the next reading."""
        posted = {field.name: _storable(field.data) for field in self if field.html_name in self.data}
        return {name: text for name, text in posted.items() if text != self.initial[name]} | {"of": self.finding.line}

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("line", "").startswith(NEW):
            for name, missing in (("name", "Name the new line."), ("business_class", "Choose its class.")):
                if not self.cleaned_data.get(name) and name not in self.errors:
                    self.add_error(name, missing)
        return self.cleaned_data

    def target(self) -> Target:
        if not self.finding.triangle or not self.is_valid():
            return self.likely
        typed = self.cleaned_data
        named = replace(self.likely, name=typed["name"], business_class=typed["business_class"])
        return named.chosen(typed["line"], self.lines)


def _storable(text: str) -> str:
    return text.replace("\0", "")[:_LONGEST_KEPT]


class TargetsForm(forms.Form):
    """`seen` is the portfolio's newest version when the page was shown."""

    reading = forms.IntegerField(widget=forms.HiddenInput)
    seen = forms.IntegerField(widget=forms.HiddenInput)
    note = forms.CharField(label="Note (optional)", max_length=200, required=False)

    def __init__(self, data: Any, draft: Import) -> None:
        super().__init__(data, initial={"reading": draft.reading, "note": draft.note})
        self.draft, self.left_out_before = draft, left_out_before(draft)
        lines, classes = open_lines(draft.portfolio), business_classes()
        likely = targets_of(draft, lines)
        offered = _offered(lines, likely)
        self.rows = [TargetForm(data, place, each, offered, classes) for place, each in enumerate(likely, 1)]
        self.readable = [row for row in self.rows if row.finding.triangle]
        self.targets = [row.target() for row in self.rows]
        self.comparison = Comparison(draft, to_save(self.targets))
        self.initial["seen"] = self.comparison.newest_version
        self.asked = confirmations(self.comparison)
        for each in self.asked:
            self.fields[each.code] = forms.ChoiceField(
                label=each.text,
                choices=each.choices,
                widget=forms.RadioSelect,
                error_messages=dict.fromkeys(("required", "invalid_choice"), "Answer this before you save."),
            )
        self.paired = not draft.as_extract and self._pair()

    def questions(self) -> list[forms.BoundField]:
        return [self[each.code] for each in self.asked]

    def confirmed(self) -> dict[str, str]:
        return {each.code: self.cleaned_data[each.code] for each in self.asked}

    def _pair(self) -> bool:
        """Marks each incurred row that is to follow its line's paid row. Whether there is any."""
        of_line: dict[str, list[TargetForm]] = {}
        for row in sorted(self.readable, key=lambda row: row.measure != "paid"):
            of_line.setdefault(row.finding.line, []).append(row)
        pairs = [rows for rows in of_line.values() if [row.measure for row in rows] == ["paid", "incurred"]]
        for paid, incurred in pairs:
            incurred.fields["line"].widget.attrs["data-follows"] = paid["line"].html_name
        return bool(pairs)

    def keep(self) -> None:
        """For a post that does not save. Rows go by their place, so those of an earlier reading mean nothing."""
        if self.data.get("reading") == str(self.draft.reading):
            typed = {row.finding.key: typed_for(self.draft, row.finding) | row.typed() for row in self.readable}
            keep_typed(self.draft, typed, _storable(self.data.get("note", "")))

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("reading") != self.draft.reading:
            raise forms.ValidationError("The file has been read again since this page was shown. Check it, then save.")
        if self.errors or not all(row.is_valid() for row in self.readable):
            raise forms.ValidationError("Nothing was saved. See the messages below.")
        return self.cleaned_data


def _offered(lines: Mapping[int, Line], targets: Sequence[Target]) -> list[Line]:
    taken = {target.line for target in targets} if len(lines) > _MOST_OFFERED else set()
    return [line for line in lines.values() if line not in taken]
