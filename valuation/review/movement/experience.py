"""Actual against expected by origin, and the change in each ultimate, parted into experience and selections."""

from collections.abc import Iterator

import numpy as np

from valuation.documents import Floats
from valuation.errors import InputError, finite_figures
from valuation.inputs import Inputs
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.selections import OriginChoice, Selections, TypedUltimate
from valuation.reserving.sources import Triangles
from valuation.review.movement.claims import LineClaims, Source, line_claims
from valuation.review.movement.origins import Development
from valuation.review.movement.period import LinePeriod, Period, date_of
from valuation.review.movement.report import ActualAgainstExpected, Emergence, LineExperience, OriginExperience


@finite_figures()
def actual_against_expected(period: Period) -> ActualAgainstExpected:
    """Of the lines that have comparable triangles at both dates."""
    lines, notes = [], []
    for (_, currency), line in period.lines.items():
        if not line.developments["gross"].comparable:
            notes.append(f"{line.name} has no triangles that can be compared.")
            continue
        try:
            held = _on_opening_selections(line, period.closing)
        except InputError as error:
            held = None
            notes.append(f"{line.name}: the opening selections do not fit the new data, so they had to change. {error}")
        sides = {source: list(_origins(each, _ultimates(held, source))) for source, each in line.developments.items()}
        rate = period.opening.rate_of(line.before.line)
        net = sides.get("net") or _retained(line, sides["gross"])
        if not net and (line.before.line.reinsurance or line.after.line.reinsurance):
            notes.append(f"{line.name} has no net claims that can be compared, so its net figures are the gross ones.")
        lines.append(LineExperience(name=line.name, currency=currency, rate=rate, gross=sides["gross"], net=net))
    return ActualAgainstExpected(opening_date=date_of(period.opening), lines=lines, notes=notes)


def _ultimates(claims: LineClaims | None, source: Source) -> Floats | None:
    return claims.sources[source].ultimates if claims else None


def _origins(development: Development, held: Floats | None) -> Iterator[OriginExperience]:
    """`held` are the ultimates that the opening selections give on the closing data."""
    before, after = development.before, development.after
    for then, now in development.pairs:
        opening, closing, share = before.ultimates[then], after.ultimates[now], development.earlier_share(then, now)
        experienced = opening if held is None else share * held[now]
        yield OriginExperience(
            origin=after.incurred.origins[now],
            paid=_paid(development, then, now),
            incurred=_incurred(development, then),
            opening=opening,
            experience=experienced - opening,
            selections=share * closing - experienced,
            new_claims=(1 - share) * closing,
            closing=closing,
        )
    for now in development.new_rows:
        ultimate = after.ultimates[now]
        yield OriginExperience(
            origin=after.incurred.origins[now],
            paid=Emergence(expected=None, actual=after.paid[now]),
            opening=0,
            experience=0,
            selections=0,
            new_claims=ultimate,
            closing=ultimate,
        )


def _paid(development: Development, then: int, now: int) -> Emergence:
    before, after = development.before.projection, development.after.projection
    assert before and after, "Only triangles have origins."
    return _emergence(before.lead, then, after.lead, now, development.expected_paid[then])


def _incurred(development: Development, then: int) -> Emergence | None:
    """An origin that was valued on incurred claims was expected to reach its ultimate; any other, the ladder's."""
    before, after = development.before.projection, development.after.projection
    assert before and after, "Only triangles have origins."
    start, earlier, later = before.lead.triangle.starts[then], before.ultimates.incurred, after.ultimates.incurred
    if earlier is None or later is None or any(start not in each.triangle.starts for each in (earlier, later)):
        return None
    methods, row = before.ultimates.weights[then], earlier.triangle.starts.index(start)
    on_incurred = bool(methods) and all(method.startswith("incurred") for method in methods)
    expected = development.expected_of(earlier, row, development.whole_ultimate(then) if on_incurred else None)
    return _emergence(earlier, row, later, later.triangle.starts.index(start), expected)


def _emergence(before: ChainLadder, then: int, after: ChainLadder, now: int, expected: float) -> Emergence:
    signed = as_restated = before.latest[then]
    column = before.latest_columns[then]
    if column >= 0 and (age := before.triangle.ages[column]) in after.triangle.ages:
        as_restated = np.nan_to_num(after.links.cumulative[now, after.triangle.ages.index(age)], nan=signed)
    return Emergence(expected=expected, actual=after.latest[now] - as_restated, restated=as_restated - signed)


def _retained(line: LinePeriod, gross: list[OriginExperience]) -> list[OriginExperience]:
    """Net of the share that the opening ceded, if it ceded one."""
    reinsurance = line.before.line.reinsurance
    if reinsurance is None or reinsurance.share is None:
        return []
    return [origin.scaled(1 - reinsurance.share) for origin in gross]


def _on_opening_selections(line: LinePeriod, closing: Inputs) -> LineClaims:
    """The closing data under the opening's selections. Raises `InputError` where those need data that are gone."""
    then, now = line.before.line, line.after.line
    assert isinstance(then.best_estimate, Triangles) and isinstance(now.best_estimate, Triangles)
    held = now.changed(best_estimate=_held(then.best_estimate, now.best_estimate, line.developments["gross"]))
    if then.reinsurance and then.reinsurance.net and now.reinsurance and now.reinsurance.net:
        net = _held(then.reinsurance.net, now.reinsurance.net, line.developments["net"])
        held = held.changed(reinsurance=now.reinsurance.changed(net=net, net_method=then.reinsurance.net_method))
    return line_claims(closing, held)


def _held(then: Triangles, now: Triangles, development: Development) -> Triangles:
    """A new origin has no experience to find. It is held at its closing ultimate, so that it needs no selections."""
    earlier, later = development.before.incurred.origins, development.after.incurred.origins
    choices = {
        later[row]: now.selections.origins.get(later[row], OriginChoice()).changed(
            ultimate=TypedUltimate(amount=development.after.ultimates[row])
        )
        for row in development.new_rows
    }
    for old, new in development.pairs:
        if choice := then.selections.origins.get(earlier[old]):
            choices[later[new]] = _earned_further(
                choice, now.selections, later[new], development.earlier_share(old, new)
            )
    return now.changed(selections=then.selections.changed(origins=choices))


def _earned_further(choice: OriginChoice, closing: Selections, origin: str, share: float) -> OriginChoice:
    """What was typed for the part of an origin that was earned, brought up to the part that is earned now."""
    if share in (0, 1):
        return choice
    ultimate = choice.ultimate and choice.ultimate.changed(amount=choice.ultimate.amount / share)
    return choice.changed(ultimate=ultimate, premium=closing.origins.get(origin, OriginChoice()).premium)
