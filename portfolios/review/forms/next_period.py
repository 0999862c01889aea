from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms

from portfolios.assumptions.forms.fields import ListField, VersionField
from portfolios.assumptions.models import Assumption, AssumptionVersion
from portfolios.books.forms.guarded import GuardedForm
from portfolios.books.models import DataVersion
from portfolios.pages.forms import DateField, PercentField, errors_beside, keep_errors_of
from portfolios.review.models import Submission
from portfolios.review.periods import newest_triangles, next_date
from valuation.discounting.curves import HIGHEST_RATE
from valuation.errors import InputError
from valuation.periods import in_words
from valuation.reading.pasted import read_diagonal
from valuation.reserving.diagonals import next_diagonal, on_diagonal, with_diagonal, with_empty_diagonal
from valuation.reserving.triangle import Triangle


class NextPeriodForm(GuardedForm):
    """Asks for a diagonal of each triangle that does not yet reach the next date. Once valid, see `diagonals`."""

    use_required_attribute = False
    conflict = (
        "A triangle was saved elsewhere while you were editing. Check which diagonals are needed, and start again."
    )

    date = DateField(label="Valuation date")
    curve = VersionField(Assumption.Kind.CURVE, label="Yield curve", required=False, empty_label="A flat rate")
    flat_rate = PercentField(label="Risk-free rate", above=-1, most=HIGHEST_RATE)

    def __init__(self, data: Any, submission: Submission) -> None:
        day, basis = next_date(submission), submission.run.choices["basis"]
        super().__init__(
            data, initial={"date": day, "curve": _curve_for(submission, day), "flat_rate": basis["flat_rate"]}
        )
        self.triangles = {version: version.triangle() for version in newest_triangles(submission.portfolio)}
        self.diagonals: dict[DataVersion, Triangle] = {}
        self.behind = [
            version
            for version, each in self.triangles.items()
            if not each.dated or each.as_at < day or self.data.get(_name(version), "").strip()
        ]
        for version in self.behind:
            triangle = self.triangles[version]
            origins = on_diagonal(with_empty_diagonal(triangle)) or ["no origin"]
            when = f" at {in_words(next_diagonal(triangle))}" if triangle.dated else ""
            self.fields[_name(version)] = ListField(
                label=f"{version.line}: {version.get_kind_display().lower()}",
                rows=min(len(origins), 12),
                required=False,
                help_text=f"The totals to date{when}, for {origins[0]} down to {origins[-1]}.",
            )

    def stored(self) -> list[int]:
        return [version.pk for version in self.triangles]

    def diagonal_fields(self) -> Iterator[forms.BoundField]:
        return (self[_name(version)] for version in self.behind)

    def clean(self) -> None:
        keep_errors_of(self, bool(self.cleaned_data.get("curve")), {False: ["flat_rate"]})
        for version in self.behind:
            if (text := self.cleaned_data.get(_name(version), "")).strip():
                with errors_beside(self, _name(version)):
                    self.diagonals[version] = self._extended(self.triangles[version], text)

    def _extended(self, triangle: Triangle, text: str) -> Triangle:
        due = next_diagonal(triangle)
        if triangle.dated and due > self.cleaned_data.get("date", due):
            raise InputError(
                f"This triangle's next diagonal is at {in_words(due)}, after the valuation date. "
                "Leave this blank. Then import the triangle as at that date, or with a column for each quarter."
            )
        return with_diagonal(triangle, read_diagonal(text, triangle))

    def is_ready(self) -> bool:
        """Whether every triangle now reaches the valuation date."""
        newest = self.triangles | self.diagonals
        reached = all(each.as_at >= self.cleaned_data["date"] for each in newest.values() if each.dated)
        return (
            bool(newest)
            and reached
            and all(each.dated or version in self.diagonals for version, each in newest.items())
        )


def _name(version: DataVersion) -> str:
    return f"diagonal-{version.line_id}-{version.kind}"


def _curve_for(submission: Submission, day: date) -> int | None:
    """A curve at the new date in the portfolio's currency, or else the one that was signed."""
    curves = AssumptionVersion.objects.filter(assumption__kind=Assumption.Kind.CURVE).order_by("-pk")
    wanted, stored = (day.isoformat(), submission.portfolio.currency), curves.values_list("pk", "document").iterator()
    dated = (pk for pk, curve in stored if (curve.get("as_at"), curve.get("currency")) == wanted)
    return next(dated, None) or submission.run.choices["basis"]["curve"]
