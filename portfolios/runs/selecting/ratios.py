"""A triangle's part of the selections page: its link ratios, averages, selected factors and tail."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from html import escape
from itertools import pairwise
from math import isnan
from typing import Any

import numpy as np
from django.utils.safestring import SafeString, mark_safe

from portfolios.pages.charts import ACCENT, NEUTRAL, Chart, age_axis, axis
from portfolios.runs.dashboard.ratios import shades
from portfolios.runs.selecting.development_form import USUAL_LATEST, DevelopmentForm, averages, ratio_key
from valuation.errors import InputError
from valuation.formatting import figure
from valuation.periods import in_words
from valuation.reserving.chain_ladder import ChainLadder, chain_ladder
from valuation.reserving.report import Reserve
from valuation.reserving.selections import Development
from valuation.reserving.tails import CURVE_NAMES


@dataclass(frozen=True)
class RatioExhibit:
    """`development` is what the form holds, or what is stored while the form has a fault."""

    form: DevelopmentForm
    development: Development
    last_period: Reserve | None

    @cached_property
    def _fitted(self) -> tuple[ChainLadder, str]:
        try:
            return chain_ladder(self.form.triangle, self.development), ""
        except InputError as error:
            return chain_ladder(self.form.triangle, self.development.changed(tail=None)), str(error)

    @property
    def ladder(self) -> ChainLadder:
        return self._fitted[0]

    @property
    def tail_error(self) -> str:
        return self._fitted[1]

    @property
    def tail(self) -> float | None:
        return None if self.tail_error else float(self.ladder.tail.prod())

    def origins(self) -> Iterator[tuple[str, bool, SafeString]]:
        """Each origin that has links, whether it is excluded, and its cells. A template is too slow for so many."""
        form, links, used = self.form, self.ladder.links, self.ladder.used.tolist()
        out, origins_out = set(form["ratios"].value() or ()), form["origins"].value() or ()
        ratios, depths, known = links.ratios.tolist(), shades(links).tolist(), links.known.tolist()
        for row, origin in enumerate(form.triangle.origins):
            if any(known[row]):
                cells = zip(form.steps, known[row], ratios[row], depths[row], used[row], strict=True)
                html = (
                    self._cell(row, origin, age, out, *cell) if there else "<td></td>" for age, there, *cell in cells
                )
                yield origin, origin in origins_out, mark_safe("".join(html))

    def _cell(self, row: int, origin: str, age: int, out: set[str], *link: Any) -> str:
        (ratio, depth, used), form, key = link, self.form, ratio_key(origin, age)
        look = f"figure {'above' if depth > 0 else 'below'}{'' if used else ' unused'}"
        box = f'type="checkbox" name="{form.prefix}-ratios" value="{escape(key)}"{" checked" * (key in out)}'
        name = escape(f"Exclude the {form.prefix} ratio of {origin} at {form.names[age]} months")
        return (
            f'<td id="{form.prefix}-{row}-{age}" data-look class="{look}" style="--shade:{abs(depth):.2f}">'
            f'<label><input {box} tabindex="-1" aria-label="{name}">'
            f"{'from 0' if isnan(ratio) else figure(ratio, 'factor')}</label></td>"
        )

    def averages(self) -> Iterator[dict[str, Any]]:
        form, links = self.form, self.ladder.links
        latest = getattr(form, "cleaned_data", form.initial).get("latest", USUAL_LATEST)
        left_out, picked = links.left_out(self.development), [form[f"average{age}"].value() for age in form.steps]
        for key, average in averages(latest).items():
            factors = links.averaged(average, links.used_by(average, left_out)).tolist()
            cells = [
                (age, form.names[age], figure(None if isnan(factor) else factor, "factor"), its_key == key)
                for age, factor, its_key in zip(form.steps, factors, picked, strict=True)
            ]
            yield {"key": key, "name": str(average), "chosen": form["average"].value() == key, "cells": cells}

    def steps(self) -> list[dict[str, Any]]:
        form, to_ultimate, before = self.form, self.ladder.to_ultimate(), self._last_factors()
        return [
            {
                "age": age,
                "name": name,
                "factor": form[f"factor{age}"],
                "reason": form[f"reason{age}"],
                "selected": self.ladder.factors[step],
                "to_ultimate": None if self.tail_error else to_ultimate[step],
                "last": before.get((age, form.triangle.ages[step + 1])),
            }
            for step, (age, name) in enumerate(form.names.items())
        ]

    def _last_factors(self) -> dict[tuple[int, int], float]:
        """By the ages that each joins."""
        if (last := self.last_period) is None:
            return {}
        if last.measure == self.form.prefix:
            return dict(zip(pairwise(last.ages), last.factors, strict=False))
        return dict(zip(pairwise(last.incurred_ages), last.incurred_factors, strict=False))

    @property
    def last_tail(self) -> float | None:
        if (last := self.last_period) is None:
            return None
        return last.tail if last.measure == self.form.prefix else last.incurred_tail

    def periods(self) -> Iterator[tuple[date, str, bool]]:
        out = self.form["periods"].value() or ()
        for day in self.form.periods:
            yield day, in_words(day) if self.form.triangle.dated else f"Period {day.year}", day.isoformat() in out

    def tail_chart(self) -> Chart | None:
        ladder, curve = self.ladder, self.ladder.tail_curve
        if curve is None:
            return None
        starts, steps = ladder.ages[:-1], np.array(self.form.steps)

        def points(name: str, which: np.ndarray, colour: str) -> dict[str, Any]:
            at = {"x": steps[which].tolist(), "y": (ladder.factors[which] - 1).tolist()}
            return {"name": name, "mode": "markers", "marker": {"color": colour, "size": 8}, **at}

        fitted = {
            "x": starts.tolist(),
            "y": (curve.factors(starts) - 1).tolist(),
            "line": {"color": ACCENT, "width": 1.5},
        }
        traces = [
            {"name": "The curve", "mode": "lines", **fitted},
            points("Fitted to", curve.fitted_to, ACCENT),
            points("Not fitted to", ~curve.fitted_to & (ladder.factors > 1), NEUTRAL),
        ]
        layout = {
            "xaxis": age_axis(starts.max()),
            "yaxis": axis("Factor − 1", type="log", dtick=1, exponentformat="none"),
        }
        title = f"The {CURVE_NAMES[curve.curve]} tail"
        return Chart(title, "The selected factors and the curve that is fitted to them", traces, layout, 260)
