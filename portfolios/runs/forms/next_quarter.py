from collections.abc import Iterator
from typing import Any

from django import forms

from portfolios.accounts.models import User
from portfolios.assumptions.forms.fields import ListField
from portfolios.audit import trail
from portfolios.books.models import DataVersion
from portfolios.pages.forms import errors_beside
from portfolios.runs.forms.period import PeriodForm
from portfolios.runs.models import Valuation
from portfolios.runs.next_quarter import require_later, save_diagonals, typed_diagonals
from valuation.errors import InputError
from valuation.periods import in_words
from valuation.reading.pasted import read_diagonal
from valuation.reserving.diagonal_doubts import diagonal_doubt
from valuation.reserving.diagonals import on_diagonal, with_empty_diagonal, with_latest_diagonal
from valuation.reserving.triangle import Triangle


class NextQuarterForm(PeriodForm):
    """Also takes a diagonal of each triangle that does not reach the date, or that reaches it by a typed one."""

    conflict = (
        "The data or the valuation were saved elsewhere while you were editing. Check this page, and send it again."
    )

    def __init__(self, data: Any, valuation: Valuation) -> None:
        super().__init__(data, valuation)
        lines = [stored for stored in self.every_line if stored.is_valued and stored.has_triangles]
        self.triangles = []
        for stored in lines:
            for version in stored.data().values():
                version.line = stored.line
                self.triangles.append(version)
        self.diagonals: dict[DataVersion, Triangle] = {}
        self.typed = typed = typed_diagonals(valuation, lines)
        self.behind = [version for version in self.triangles if version not in typed and self._is_behind(version)]
        self.to_fill = {
            version: version.triangle() if version in typed else with_empty_diagonal(version.triangle())
            for version in self.triangles
            if version in typed or version in self.behind
        }
        for version, triangle in self.to_fill.items():
            self.fields[_name(version)] = _diagonal_field(version, triangle, is_filled=version in typed)
        if self.previous is None and not valuation.bases and len(lines) == len(self.valued):
            self.initial["add_bases"] = list(self.offered_bases)

    def _is_behind(self, version: DataVersion) -> bool:
        if self.data.get(_name(version), "").strip():
            return True
        return self.previous is not None and (version.as_at is None or version.as_at < self.valuation.date)

    def stored(self) -> Any:
        return [version.pk for version in self.triangles], self.valuation.pk and self.valuation.worked_on_at

    def diagonal_fields(self) -> Iterator[tuple[forms.BoundField, forms.BoundField | None]]:
        """Each with the question about its amounts, if there is one."""
        for version in self.to_fill:
            question = _question_name(version)
            yield self[_name(version)], self[question] if question in self.fields else None

    def started(self) -> Valuation | None:
        """Another valuation that is already at the date."""
        others = self.valuation.portfolio.valuations.exclude(pk=self.valuation.pk)
        return others.filter(date=getattr(self, "typed_date", self.valuation.date)).first()

    def clean_date(self) -> Any:
        self.typed_date = self.cleaned_data["date"]
        day = super().clean_date()
        with errors_beside(self, "date"):
            require_later(self.valuation, day)
        return day

    def clean(self) -> None:
        super().clean()
        for version, triangle in self.to_fill.items():
            if (text := self.cleaned_data.get(_name(version), "")).strip():
                with errors_beside(self, _name(version)):
                    self.diagonals[version] = self._as_meant(version, self._filled(triangle, text))

    def _filled(self, triangle: Triangle, text: str) -> Triangle:
        if triangle.dated and triangle.as_at > self.cleaned_data.get("date", triangle.as_at):
            raise InputError(
                f"This triangle's next diagonal is at {in_words(triangle.as_at)}, after the valuation date. "
                "Leave this blank. Then import the triangle as at that date, or with a column for each quarter."
            )
        return with_latest_diagonal(triangle, read_diagonal(text, triangle))

    def _as_meant(self, version: DataVersion, triangle: Triangle) -> Triangle:
        """An answer counts only while the amounts still raise its question, so that corrected ones are left alone."""
        if (doubt := diagonal_doubt(triangle)) is None:
            return triangle
        choices = {doubt.kind: doubt.remedy, f"{doubt.kind}-rightly": "They are right as they stand"}
        name = _question_name(version)
        self.fields[name] = forms.ChoiceField(label="What are they?", choices=choices, widget=forms.RadioSelect)
        if self.data.get(name) not in choices:
            raise InputError(f"{doubt.text} Say what they are, or paste others.")
        return doubt.corrected() if self.data[name] == doubt.kind else triangle

    @trail.writing()
    def save(self, actor: User) -> Valuation:
        save_diagonals(actor, self.diagonals)
        return super().save(actor)


def _name(version: DataVersion) -> str:
    return f"diagonal-{version.line_id}-{version.kind}"


def _question_name(version: DataVersion) -> str:
    return f"{_name(version)}-meaning"


def _diagonal_field(version: DataVersion, triangle: Triangle, *, is_filled: bool) -> ListField:
    origins = on_diagonal(triangle) or ["no origin"]
    when = f" at {in_words(triangle.as_at)}" if triangle.dated else ""
    again = " They have been entered: paste others to replace them, or leave this blank." if is_filled else ""
    return ListField(
        label=f"{version.line}: {version.get_kind_display().lower()}",
        rows=min(len(origins), 12),
        required=False,
        help_text=f"The totals to date{when}, for {origins[0]} down to {origins[-1]}.{again}",
    )
