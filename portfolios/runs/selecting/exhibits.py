"""The parts of the pages on which a line's selections are made."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from portfolios.runs.dashboard.ratios import development_in_words, ratio_table
from portfolios.runs.selecting.earning_form import EarningForm
from portfolios.runs.selecting.outcome import Outcome
from portfolios.runs.selecting.previews import gross_projection, gross_triangles, net_projection
from portfolios.runs.selecting.ratios import RatioExhibit
from portfolios.runs.selecting.selections_form import SelectionsForm
from valuation.errors import InputError
from valuation.exhibits import reserves
from valuation.exhibits.earning import premium_in_words, share_in_words
from valuation.exhibits.tables import Table
from valuation.reserving.exposure import Exposure, exposure_of
from valuation.reserving.projection import Projection
from valuation.reserving.report import Reserve
from valuation.reserving.selections import Selections
from valuation.reserving.triangle import as_cells


def _projection(outcome: Outcome) -> Projection | None:
    """None where the preview's error says why."""
    try:
        return net_projection(outcome.trial) if outcome.net else gross_projection(outcome.trial)
    except InputError:
        return None


@dataclass(frozen=True)
class EarningExhibit:
    """It stands without a projection, which may be waiting for an answer that is given here."""

    form: EarningForm
    outcome: Outcome

    @cached_property
    def exposure(self) -> Exposure | None:
        """None where the preview's error says why."""
        try:
            return exposure_of(gross_triangles(self.outcome.trial), self.form.lead)
        except InputError:
            return None

    @property
    def matters(self) -> bool:
        return self.exposure is None or any(self.exposure.sources) or bool(self.form.errors)

    def origins(self) -> Iterator[dict[str, Any]]:
        exposure, form, reserve = self.exposure, self.form, self.outcome.reserve
        for origin, name in form.share_fields.items():
            row, field = form.lead.origins.index(origin), form[name]
            is_shown = exposure is None or exposure.sources[row] or field.errors or origin == form.lead.origins[-1]
            shown = {"origin": origin, "field": field, "is_shown": is_shown, "now": reserve and reserve.origins[row]}
            yield shown | (_earning(exposure, row) if exposure else {})


def _earning(exposure: Exposure, row: int) -> dict[str, Any]:
    return {
        "worked_out": exposure.worked_out(row)[0],
        "how": share_in_words(exposure, row),
        "share": float(exposure.shares[row]),
        "premium": as_cells(exposure.premiums[None])[0][row],
        "premium_is": premium_in_words(exposure, row),
    }


@dataclass(frozen=True)
class FollowingExhibit:
    """The net triangles, under the selections that they take from the gross."""

    outcome: Outcome

    @cached_property
    def projection(self) -> Projection | None:
        return _projection(self.outcome)

    def facts(self) -> Iterator[tuple[str, str]]:
        for ladder in self.projection.ladders if self.projection else ():
            for label, text, _ in development_in_words(ladder.development):
                yield f"Net {ladder.triangle.measure}: {label.lower()}", text

    def ratios(self) -> Iterator[Table]:
        for ladder in self.projection.ladders if self.projection else ():
            yield ratio_table(ladder, tuple(ladder.factors.tolist()), float(ladder.tail.prod()))


@dataclass(frozen=True)
class SelectionsExhibit:
    form: SelectionsForm
    outcome: Outcome

    @cached_property
    def selections(self) -> Selections:
        return getattr(self.outcome.trial.choices, self.form.part)

    @property
    def last_reserve(self) -> Reserve | None:
        return self.outcome.last_result.reserve if self.outcome.last_result else None

    @cached_property
    def triangles(self) -> list[RatioExhibit]:
        forms = self.form.developments
        return [RatioExhibit(form, self.selections.of(form.triangle.measure), self.last_reserve) for form in forms]

    def origins(self) -> list[dict[str, Any]]:
        now = {each.origin: each for each in self.outcome.reserve.origins} if self.outcome.reserve else {}
        last = {each.origin: each for each in self.last_reserve.origins} if self.last_reserve else {}
        return [
            {"form": form, "now": now.get(form.origin), "last": last.get(form.origin)} for form in self.form.origins
        ]

    def by_method(self) -> Table | None:
        projection = _projection(self.outcome)
        return reserves.by_method(projection.ultimates, self.outcome.decimals) if projection else None
