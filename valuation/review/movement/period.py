"""Two valuations of one portfolio, with the lines that they share."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import TypeAlias

from valuation.errors import InputError
from valuation.formatting import listed, percent
from valuation.inputs import Inputs, LineInputs
from valuation.reserving.sources import Triangles
from valuation.results import Result
from valuation.review.movement import steps
from valuation.review.movement.claims import ByOrigin, LineClaims, Source, line_claims
from valuation.review.movement.origins import STAGES, Development
from valuation.review.movement.rolling import later

Documents: TypeAlias = tuple[Inputs, Result]

# A line's id or name, and its currency. A line that changes its currency is dropped and added.
Key: TypeAlias = tuple[int | str, str]


def keys_of(inputs: Inputs) -> list[Key]:
    return [(line.id or line.name, inputs.currency_of(line)) for line in inputs.lines]


def date_of(inputs: Inputs) -> date:
    if inputs.valuation_date is None:
        raise InputError("An analysis of change needs both valuations to have a date.")
    return inputs.valuation_date


@dataclass(frozen=True)
class LinePeriod:
    """A line at both ends, and the development of each source of claims that both have."""

    before: LineClaims
    after: LineClaims
    developments: dict[Source, Development]

    @property
    def name(self) -> str:
        return self.after.line.name

    def opening(self, net: bool) -> ByOrigin:
        payments = {
            source: ByOrigin.summed([self._opening_of(source), *claims.unearned])
            for source, claims in self.before.sources.items()
        }
        return self.before.loaded(net, payments)

    def stages(self, net: bool) -> dict[str, ByOrigin]:
        """The best estimate after each step: on the opening's adjustments, and last on the closing's."""
        years = self.developments["gross"].years
        stages = {
            label: self.before.loaded(net, {source: each[label] for source, each in self._stages.items()}, years)
            for label in STAGES
        }
        closing = self.after.best_estimate(net)
        if not self.developments["gross"].comparable:
            closing = ByOrigin.single(stages[steps.UNWINDING].origins[0], closing.flows)
        return stages | {steps.ADJUSTMENTS: closing}

    def _opening_of(self, source: Source) -> ByOrigin:
        development = self.developments.get(source)
        return development.opening if development else self.before.sources[source].incurred

    @cached_property
    def _stages(self) -> dict[Source, dict[str, ByOrigin]]:
        """Net triangles that the closing lacks run off as expected, until the change of terms removes them."""
        stages = {source: development.stages() for source, development in self.developments.items()}
        if "net" in self.before.sources and "net" not in stages:
            gross, net = self.developments["gross"], self.before.sources["net"]
            expected = [later(each, gross.years, gross.timing) for each in (net.incurred, *net.unearned)]
            stages["net"] = dict.fromkeys(STAGES, ByOrigin.summed(expected))
        return stages

    def notes(self) -> Iterator[str]:
        gross = self.developments["gross"]
        if not gross.comparable:
            yield (
                f"{self.name} has no triangles that can be compared, so its payments are taken to be as expected, "
                "and the rest of the change in its earlier claims is prior-year development."
            )
        elif origins := gross.added_or_dropped:
            yield f"{self.name}: only one of the two valuations has {listed(origins)}, which is in “{steps.LINES}”."
        if self.before.sources.keys() != self.after.sources.keys():
            yield f"{self.name} has net triangles at only one date: their effect is in “{steps.ADJUSTMENTS}”."


@dataclass
class Period:
    """The curves play no part here, so one period serves every reporting basis."""

    opening: Inputs
    closing: Inputs
    _remarks: list[str] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        if date_of(self.opening) >= date_of(self.closing):
            raise InputError("The opening valuation must be at an earlier date than the closing one.")
        if (self.opening.currency, self.opening.unit) != (self.closing.currency, self.closing.unit):
            raise InputError("The two valuations are in different currencies or units.")

    @property
    def years(self) -> float:
        return steps.years_between(date_of(self.opening), date_of(self.closing))

    @cached_property
    def lines(self) -> dict[Key, LinePeriod]:
        """Those that both valuations have, in the closing's order."""
        earlier = dict(zip(keys_of(self.opening), self.opening.lines, strict=True))
        closing = zip(keys_of(self.closing), self.closing.lines, strict=True)
        return {key: self._line(earlier[key], line) for key, line in closing if key in earlier}

    @property
    def notes(self) -> list[str]:
        notes = [note for line in self.lines.values() for note in line.notes()]
        for inputs, what in ((self.opening, "No longer valued"), (self.closing, "Valued for the first time")):
            keyed = zip(keys_of(inputs), inputs.lines, strict=True)
            if names := [
                f"{line.name} ({key[1]})" if key[1] else line.name for key, line in keyed if key not in self.lines
            ]:
                notes.append(f"{what}: {listed(names)}.")
        return [*self._remarks, *notes]

    def _line(self, then: LineInputs, now: LineInputs) -> LinePeriod:
        before, after = self._on_todays_rules(then, now), line_claims(self.closing, now)
        developments = {
            source: Development(claims, after.sources[source], date_of(self.opening), self.years, self.opening.timing)
            for source, claims in before.sources.items()
            if source in after.sources
        }
        return LinePeriod(before, after, developments)

    def _on_todays_rules(self, then: LineInputs, now: LineInputs) -> LineClaims:
        """Inputs before format 3 valued a part-earned origin whole, or scaled it after the projection.

        It is valued again as the closing would value it, so that the correction is not taken for development.
        """
        signed, data = line_claims(self.opening, then), then.best_estimate
        earning = now.best_estimate.earning if isinstance(now.best_estimate, Triangles) else None
        if self.opening.format_version > 2 or earning is None or not isinstance(data, Triangles):
            return signed
        try:
            again = line_claims(
                self.opening, then.changed(best_estimate=data.changed(earning=earning.changed(shares={})))
            )
        except InputError as error:
            self._remarks.append(f"{now.name} opens on the earlier rule for part-earned origins. On today's: {error}")
            return signed
        if (share := again.sources["gross"].earned[-1]) < 1:
            self._remarks.append(
                f"{now.name}: the opening's newest origin is valued again on today's rules, as {percent(share)} "
                f"earned. The difference is in “{steps.ENGINE}”."
            )
        return again
