"""Which line each of a file's triangles goes to."""

import re
from typing import Any

from django import forms

from portfolios.assumptions.forms.fields import NameField
from portfolios.assumptions.selectors import business_classes
from portfolios.books.grid.tables import decimals_in
from portfolios.books.models import Line
from portfolios.imports.findings import Finding
from portfolios.imports.memory import left_out_before, likely_class, likely_targets, tidied, typed_for
from portfolios.imports.models import Import
from portfolios.imports.services import Target, keep_typed

NEW, LEFT_OUT, NET = "new", "out", "net"

_LONGEST_KEPT = 1000


class TargetForm(forms.Form):
    """A line's choice is `pk:number`, the version that is being saved over, with `:net` for its net triangle."""

    name = NameField(label="Line name", required=False)
    business_class = forms.ChoiceField(label="Class of business", required=False)

    def __init__(self, data: Any, finding: Finding, place: int, lines: list[Line], likely: Line | str | None) -> None:
        super().__init__(data, prefix=f"t{place}", initial={"name": tidied(finding.line)})
        self.finding, self.place, self.lines = finding, place, {line.pk: line for line in lines}
        self.measure = finding.triangle.measure if finding.triangle else ""
        self.decimals = decimals_in(finding.triangle) if finding.triangle else 0
        values = {line: _over(line, self.measure) for line in lines}
        self.initial["line"] = values[likely] if isinstance(likely, Line) else LEFT_OUT if likely is None else NEW
        choices = {value: line.name for line, value in values.items()} | {NEW: "A new line", LEFT_OUT: "Leave out"}
        for line in lines if self.measure == "paid" else ():
            choices[f"{_over(line, NET)}:{NET}"] = f"{line}, net of reinsurance"
        self.fields["line"] = _LineField(label="Goes to", choices=choices)
        self.initial["business_class"] = likely_class(finding.line, classes := business_classes())
        self.fields["business_class"].choices = [(name, name) for name in classes]  # type: ignore[attr-defined]

    def start_from(self, typed: dict[str, str]) -> None:
        """What the user typed before the file was read again, or another of its triangles shown."""
        self.kept = typed
        self.initial.update((name, typed[name]) for name in ("name", "business_class") if name in typed)
        offered = {_place(value): value for value, _ in self.fields["line"].choices}  # type: ignore[attr-defined]
        if "line" in typed:
            self.initial["line"] = offered.get(typed["line"], LEFT_OUT)

    def typed(self) -> dict[str, str]:
        """Only what the user has changed, so that the rest follows the next reading."""
        posted = {field.name: _storable(field.data) for field in self if field.html_name in self.data}
        changed = {name: text for name, text in posted.items() if text != self.initial[name]}
        if "line" in changed:
            changed["line"] = _place(changed["line"])
        return self.kept | changed | {"of": self.finding.line}

    @property
    def left_out(self) -> bool:
        return self["line"].value() == LEFT_OUT

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("line") == NEW and not self.cleaned_data.get("name") and "name" not in self.errors:
            self.add_error("name", "Name the new line.")
        return self.cleaned_data

    def chosen_line(self) -> Line | None:
        pk = str(self["line"].value()).partition(":")[0]
        return self.lines.get(int(pk)) if pk.isdecimal() else None

    @property
    def kind(self) -> str:
        return NET if str(self["line"].value()).endswith(NET) else self.measure

    def target(self) -> Target | None:
        typed, triangle = self.cleaned_data, self.finding.triangle
        if triangle is None or typed["line"] == LEFT_OUT:
            return None
        if typed["line"] == NEW:
            return Target(self.finding, triangle, None, name=typed["name"], business_class=typed["business_class"])
        _, based_on, *net = typed["line"].split(":")
        return Target(self.finding, triangle, self.chosen_line(), int(based_on), net=bool(net))


def _over(line: Line, kind: str) -> str:
    return f"{line.pk}:{line.versions.filter(kind=kind).count()}"


def _place(choice: str) -> str:
    """A line's choice without its version, which depends on the measure."""
    return re.sub(r":\d+", "", choice)


def _storable(text: str) -> str:
    return text.replace("\0", "")[:_LONGEST_KEPT]


class _LineField(forms.ChoiceField):
    default_error_messages = {
        "invalid_choice": "That line has changed since this page was shown. Check the figures, and choose it again."
    }


class TargetsForm(forms.Form):
    reading = forms.IntegerField(widget=forms.HiddenInput)
    note = forms.CharField(label="Note (optional)", max_length=200, required=False)

    def __init__(self, data: Any, draft: Import) -> None:
        super().__init__(data, initial={"reading": draft.reading, "note": draft.note})
        self.draft = draft
        lines = list(draft.portfolio.lines.filter(archived=False, source=Line.Source.TRIANGLE))
        self.left_out_before = left_out_before(draft)
        found = enumerate(zip(draft.findings, likely_targets(draft, lines, self.left_out_before), strict=True), 1)
        self.rows = [TargetForm(data, finding, place, lines, likely) for place, (finding, likely) in found]
        for row in self.rows:
            row.start_from(typed_for(draft, row.finding))
        self.readable = [row for row in self.rows if row.finding.triangle]
        self.adds_lines = any(row["line"].value() == NEW for row in self.readable)
        self.paired = self._pair()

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
            typed = {row.finding.key: row.typed() for row in self.readable}
            keep_typed(self.draft, typed, _storable(self.data.get("note", "")))

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("reading") != self.draft.reading:
            raise forms.ValidationError("The file has been read again since this page was shown. Check it, then save.")
        if sum(not row.is_valid() for row in self.readable):
            raise forms.ValidationError("Nothing was saved. See the messages below.")
        self.targets = [target for row in self.readable if (target := row.target())]
        places = [
            (each.line.name if each.line else each.name, NET if each.net else each.triangle.measure)
            for each in self.targets
        ]
        folded = [(name.casefold(), measure) for name, measure in places]
        for (name, measure), place in zip(places, folded, strict=True):
            if folded.count(place) > 1:
                raise forms.ValidationError(f"More than one {measure} triangle goes to “{name}”. It can take only one.")
        self._require_one_class_each()
        if not self.targets:
            raise forms.ValidationError("Every triangle is left out. Choose the line that one of them goes to.")
        return self.cleaned_data

    def _require_one_class_each(self) -> None:
        """The class sets the capital ratio, so neither a line's paid row nor its incurred may quietly win."""
        classes: dict[str, str] = {}
        for new in (each for each in self.targets if each.line is None):
            if (first := classes.setdefault(new.name.casefold(), new.business_class)) != new.business_class:
                raise forms.ValidationError(
                    f"“{new.name}” is given two classes, {first} and {new.business_class}. Choose one for both rows."
                )
