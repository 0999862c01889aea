"""What the selecting pages show of a preview."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from portfolios.runs.models import LineChoices
from portfolios.runs.selecting.previews import LastPeriod, Preview, last_period, preview
from portfolios.runs.selecting.ratios import RatioExhibit
from portfolios.runs.selecting.selections_form import SelectionsForm
from valuation.errors import InputError
from valuation.exhibits import reserves
from valuation.exhibits.tables import Column, Table
from valuation.formatting import decimals_for
from valuation.reserving.projection import project
from valuation.reserving.report import Reserve
from valuation.reserving.selections import ORIGIN_METHODS, Selections
from valuation.reserving.sources import Triangles
from valuation.reserving.triangle import as_cells
from valuation.reserving.ultimates import Ultimates
from valuation.results import LineResult


@dataclass(frozen=True)
class Outcome:
    """What the `trial` choices give, beside the `stored` ones and the last period's."""

    stored: LineChoices
    trial: LineChoices
    net: bool

    @cached_property
    def preview(self) -> Preview:
        return preview(self.trial)

    @property
    def result(self) -> LineResult | None:
        return self._side(self.preview.result)

    @property
    def reserve(self) -> Reserve | None:
        return self.result.reserve if self.result else None

    @property
    def unsaved(self) -> bool:
        return (self.trial.choices, self.trial.pattern) != (self.stored.choices, self.stored.pattern)

    @cached_property
    def change(self) -> float | None:
        """Of the undiscounted best estimate, since the choices were saved."""
        before, now = self._side(preview(self.stored).result) if self.unsaved else None, self.result
        if before is None or now is None or before.undiscounted is None or now.undiscounted is None:
            return None
        return now.undiscounted - before.undiscounted

    @cached_property
    def last_period(self) -> LastPeriod | None:
        return last_period(self.stored)

    @property
    def last_result(self) -> LineResult | None:
        return self._side(self.last_period.result) if self.last_period else None

    @cached_property
    def decimals(self) -> int:
        chosen, result = self.stored.line.portfolio.decimals, self.result
        size = result and (result.reserve.latest if result.reserve else result.undiscounted)
        return decimals_for(size or 0.0) if chosen is None else chosen

    def bridge(self) -> Table | None:
        result = self.preview.result
        return reserves.bridge(result, result.net, self.decimals) if result and result.bridge else None

    def _side(self, result: LineResult | None) -> LineResult | None:
        return result.net if result and self.net else result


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

    @cached_property
    def ultimates(self) -> Ultimates | None:
        """None where the preview's error says why."""
        lead, *incurred = (form.triangle for form in self.form.developments)
        try:
            data = Triangles(triangle=lead, incurred=next(iter(incurred), None), selections=self.selections)
            return project(data, None, "mid").ultimates
        except InputError:
            return None

    def origins(self) -> list[dict[str, Any]]:
        now = {each.origin: each for each in self.outcome.reserve.origins} if self.outcome.reserve else {}
        last = {each.origin: each for each in self.last_reserve.origins} if self.last_reserve else {}
        return [
            {"form": form, "now": now.get(form.origin), "last": last.get(form.origin)} for form in self.form.origins
        ]

    def by_method(self) -> Table | None:
        """The methods that can be worked out with what has been given."""
        if (ultimates := self.ultimates) is None:
            return None
        found = {name: ultimates.by_method(key) for key, name in ORIGIN_METHODS.items()}
        found = {name: figures for name, figures in found.items() if not np.isnan(figures).all()}
        figures = np.array(list(found.values()))
        rows = [
            [origin, *row] for origin, row in zip(ultimates.lead.triangle.origins, as_cells(figures.T), strict=True)
        ]
        totals = ["Total", *as_cells(figures.sum(axis=1)[None])[0]]
        columns = [Column("Origin", "text"), *map(Column, found)]
        note = "The other methods need premiums, and all but Cape Cod an expected loss ratio." * (len(found) < 4)
        return Table("Ultimates by each method", columns, rows, [totals], self.outcome.decimals, note)

    def results(self) -> list[Table]:
        reserve, decimals = self.outcome.reserve, self.outcome.decimals
        return [reserves.by_origin(reserve, decimals), *reserves.mack_errors(reserve, decimals)] if reserve else []
