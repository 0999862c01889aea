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
from portfolios.runs.next_quarter import require_later, save_diagonals
from valuation.errors import InputError
from valuation.periods import in_words
from valuation.reading.pasted import read_diagonal
from valuation.reserving.diagonals import next_diagonal, on_diagonal, with_diagonal, with_empty_diagonal
from valuation.reserving.triangle import Triangle


class NextQuarterForm(PeriodForm):
    """Also takes a diagonal of each triangle that does not reach the date."""

    needs_rates = True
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
        self.behind = [version for version in self.triangles if self._is_behind(version)]
        self.fields.update({_name(version): _diagonal_field(version) for version in self.behind})
        if self.previous is None and not valuation.bases and len(lines) == len(self.valued):
            self.initial["add_bases"] = list(self.offered_bases)

    def _is_behind(self, version: DataVersion) -> bool:
        if self.data.get(_name(version), "").strip():
            return True
        return self.previous is not None and (version.as_at is None or version.as_at < self.valuation.date)

    def stored(self) -> Any:
        return [version.pk for version in self.triangles], self.valuation.pk and self.valuation.worked_on_at

    def diagonal_fields(self) -> Iterator[forms.BoundField]:
        return (self[_name(version)] for version in self.behind)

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
        for version in self.behind:
            if (text := self.cleaned_data.get(_name(version), "")).strip():
                with errors_beside(self, _name(version)):
                    self.diagonals[version] = self._extended(version.triangle(), text)

    def _extended(self, triangle: Triangle, text: str) -> Triangle:
        due = next_diagonal(triangle)
        if triangle.dated and due > self.cleaned_data.get("date", due):
            raise InputError(
                f"This triangle's next diagonal is at {in_words(due)}, after the valuation date. "
                "Leave this blank. Then import the triangle as at that date, or with a column for each quarter."
            )
        return with_diagonal(triangle, read_diagonal(text, triangle))

    @trail.writing()
    def save(self, actor: User) -> Valuation:
        save_diagonals(actor, self.diagonals)
        return super().save(actor)


def _name(version: DataVersion) -> str:
    return f"diagonal-{version.line_id}-{version.kind}"


def _diagonal_field(version: DataVersion) -> ListField:
    triangle = version.triangle()
    origins = on_diagonal(with_empty_diagonal(triangle)) or ["no origin"]
    when = f" at {in_words(next_diagonal(triangle))}" if triangle.dated else ""
    return ListField(
        label=f"{version.line}: {version.get_kind_display().lower()}",
        rows=min(len(origins), 12),
        required=False,
        help_text=f"The totals to date{when}, for {origins[0]} down to {origins[-1]}.",
    )
