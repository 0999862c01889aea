"""The net projection: on its own selections, following the gross, or as a ratio of the gross reserve."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from valuation.documents import Floats, Mask
from valuation.errors import InputError
from valuation.formatting import percent
from valuation.reserving.adjustments import NetMethod
from valuation.reserving.chain_ladder import ChainLadder, chain_ladder, named_origins
from valuation.reserving.earning import Earning
from valuation.reserving.projection import Projection, as_valued, project, require_alike
from valuation.reserving.selections import (
    HIGHEST_FACTOR,
    Development,
    OriginChoice,
    OriginMethod,
    Selections,
    TailRisk,
    TypedFactor,
    TypedUltimate,
)
from valuation.reserving.sources import Triangles
from valuation.reserving.triangle import Triangle, as_cells
from valuation.reserving.ultimates import Ultimates

_ROUNDING = 1e-6


def project_net(gross: Projection, net: Triangles, method: NetMethod) -> Projection:
    """The projection's `data` hold the selections that were derived for it."""
    lead = as_valued(net.triangle, gross.valuation_date)
    require_alike(gross.lead.triangle, lead, "net")
    if lead.starts != gross.lead.triangle.starts:
        raise InputError("The net triangle lacks origins that the paid triangle has. Give both the same origins.")
    if method == "own_selections":
        return _beside(gross, net.changed(earning=net.earning or _earning_of(gross)))
    try:
        ladders = _on_gross_factors(gross, net)
        choices = {"follows_gross": _following, "net_to_gross_ratio": _by_ratio}[method]
        return choices(gross, ladders)
    except InputError as error:
        raise InputError(f"Net of reinsurance: {error}") from error


def net_to_gross_ratios(gross: Projection, net: Projection) -> Floats:
    """By origin, of incurred to date. Where that gives none, of paid, then of premium, then of all origins."""
    pairs = [
        (net.ultimates.aligned(ours, ours.latest), gross.ultimates.aligned(theirs, theirs.latest))
        for ours, theirs in _shared_ladders(gross, net, "incurred", "paid")
    ]
    return _first_ratio([*pairs, (net.exposure.read, gross.exposure.read)])


def above_gross(gross: Projection, net: Projection) -> Iterator[str]:
    triangle, slack = gross.lead.triangle, _ROUNDING * np.abs(gross.ultimates.selected)
    for ours, theirs in _shared_ladders(gross, net, "paid", "incurred"):
        excess = net.ultimates.aligned(ours, ours.latest) - gross.ultimates.aligned(theirs, theirs.latest)
        if (rows := excess > slack).any():
            yield f"{named_origins(triangle, rows)} has more {ours.triangle.measure} net than gross."
    if (rows := net.unpaid > np.maximum(gross.unpaid, 0) + slack).any():
        yield f"{named_origins(triangle, rows)} has a net reserve above its gross reserve."


def _beside(gross: Projection, data: Triangles, *notes: str) -> Projection:
    followed = gross.exposure if gross.data.earning else None
    return replace(project(data, gross.valuation_date, gross.timing, followed), notes=notes)


def _earning_of(gross: Projection) -> Earning | None:
    """Without its typed shares, which reach the net through the gross exposure."""
    return gross.data.earning and gross.data.earning.changed(shares={})


def _on_gross_factors(gross: Projection, net: Triangles) -> Projection:
    """The net chain ladders under the gross averages, exclusions and tails."""
    given = {each.measure: _labelled_as(gross, each) for each in (net.triangle, net.incurred) if each}
    notes = []
    if "paid" not in given and gross.has_payments:
        given["paid"] = _paid_in_proportion(gross, given["incurred"])
        notes.append("There is no net paid triangle, so net paid is gross paid times net incurred ÷ gross incurred.")
    if not gross.has_payments and "incurred" not in given:
        raise InputError("The gross is incurred alone and the net paid alone, so the net cannot follow it.")
    lead, chosen = given[gross.lead.triangle.measure], gross.data.selections
    developments = {
        measure: _development(ladder, given[measure])
        for measure in given
        if (ladder := gross.ultimates.ladder(measure))
    }
    selections = Selections.checked(
        loss_ratio=chosen.loss_ratio,
        sigma_rule=chosen.sigma_rule,
        mack_on=chosen.mack_on if chosen.mack_on in given else "paid",
        **developments,
    )
    data = net.changed(
        triangle=lead,
        incurred=given.get("incurred") if gross.has_payments else None,
        selections=selections,
        earning=_earning_of(gross),
        pattern=net.pattern or gross.data.pattern,
    )
    return _beside(gross, data, *notes)


def _labelled_as(gross: Projection, triangle: Triangle) -> Triangle:
    """Selections name origins by their labels, which a net file may write in another way."""
    labels = dict(zip(gross.lead.triangle.starts, gross.lead.triangle.origins, strict=True))
    triangle = as_valued(triangle, gross.valuation_date)
    origins = tuple(labels.get(start, own) for start, own in zip(triangle.starts, triangle.origins, strict=True))
    return triangle if origins == triangle.origins else triangle.changed(origins=origins)


def _paid_in_proportion(gross: Projection, net_incurred: Triangle) -> Triangle:
    if (incurred := gross.ultimates.incurred) is None:
        raise InputError("The net is incurred alone and the gross paid alone. Give net paid or gross incurred too.")
    ratios = _first_ratio([(net_incurred.latest(), gross.ultimates.aligned(incurred, incurred.latest))])
    paid = gross.lead.triangle
    amounts = as_cells(paid.cumulative() * ratios[:, None])
    return paid.changed(amounts=amounts, basis="cumulative", exposure=net_incurred.exposure)


def _development(gross: ChainLadder, net: Triangle) -> Development:
    """A manual factor moves the net average by as much, in proportion, as it moves the gross one."""
    development = gross.development
    by_step = dict(development.by_step)
    if manual := {age: choice for age, choice in by_step.items() if isinstance(choice, TypedFactor)}:
        averaged = chain_ladder(net, development.changed(tail=None)).averages
        ours = dict(zip(net.ages[:-1], averaged.tolist(), strict=True))
        theirs = dict(zip(gross.triangle.ages[:-1], gross.averages.tolist(), strict=True))
        for age, choice in manual.items():
            factor = _in_proportion(choice.factor, ours.get(age, np.nan), theirs.get(age, np.nan))
            by_step[age] = choice.changed(factor=factor)
    return development.changed(by_step=by_step, tail_risk=_tail_risk(gross, net))


def _in_proportion(manual: float, net_average: float, gross_average: float) -> float:
    """A gross factor that shows no fall never causes one in the net."""
    if not (net_average > 0 and gross_average > 0):
        return manual
    factor = min(manual * net_average / gross_average, HIGHEST_FACTOR)
    return max(factor, min(net_average, 1.0)) if manual >= 1 else factor


def _tail_risk(gross: ChainLadder, net: Triangle) -> TailRisk | None:
    """Under volume weights, σ² and S are amounts."""
    risk, ours, theirs = gross.development.tail_risk, net.latest().sum(), gross.latest.sum()
    if risk is None or gross.development.average.weighting == "simple" or min(ours, theirs) <= 0:
        return risk
    return TailRisk(sigma=risk.sigma * (ours / theirs) ** 0.5, weight=risk.weight * ours / theirs)


def _following(gross: Projection, net: Projection) -> Projection:
    """The gross methods. An ultimate that is typed, or whose method lacks net data, is taken in proportion."""
    chosen, origins = gross.data.selections, gross.lead.triangle.origins
    choices = dict(zip(origins, _with_net_premiums(gross, net), strict=True))
    trial = _with_choices(gross, net, chosen.method, choices).ultimates
    lacking, ratios = _lacking_data(trial), _ultimate_ratios(gross, net)
    for row, origin in enumerate(origins):
        if choices[origin].ultimate or lacking[row]:
            amount, reason = (
                gross.ultimates.selected[row] * ratios[row],
                f"{percent(ratios[row])} of the gross ultimate",
            )
            choices[origin] = choices[origin].changed(ultimate=TypedUltimate(amount=amount, reason=reason))
    followed = _with_choices(gross, net, chosen.method, choices)
    if not lacking.any():
        return followed
    note = (
        f"{named_origins(gross.lead.triangle, lacking)} lacks the net premium or net incurred that its gross method "
        "needs, so its net ultimate is the gross one in the proportion of the two chain ladders."
    )
    return replace(followed, notes=(*followed.notes, note))


def _by_ratio(gross: Projection, net: Projection) -> Projection:
    ratios = net_to_gross_ratios(gross, net)
    ultimates = net.lead.latest + ratios * gross.unpaid
    choices = {
        origin: OriginChoice(ultimate=TypedUltimate(amount=amount, reason=f"{percent(ratio)} of the gross reserve"))
        for origin, amount, ratio in zip(gross.lead.triangle.origins, ultimates, ratios, strict=True)
    }
    return _with_choices(gross, net, None, choices)


def _with_choices(
    gross: Projection, net: Projection, method: OriginMethod | None, choices: dict[str, OriginChoice]
) -> Projection:
    origins = {origin: choice for origin, choice in choices.items() if choice != OriginChoice()}
    selections = net.data.selections.changed(method=method, origins=origins)
    if selections == net.data.selections:
        return net
    return _beside(gross, net.data.changed(selections=selections), *net.notes)


def _with_net_premiums(gross: Projection, net: Projection) -> Iterator[OriginChoice]:
    """The gross choices. A typed premium is ceded as the premium in the data is, and is dropped without that."""
    for choice, ours, theirs in zip(gross.ultimates.choices, net.exposure.read, gross.exposure.read, strict=True):
        if choice.premium is None:
            yield choice
        else:
            yield choice.changed(premium=choice.premium * ours / theirs if ours >= 0 and theirs > 0 else None)


def _lacking_data(ultimates: Ultimates) -> Mask:
    figures = {method: ultimates.by_method(method) for method in ultimates.methods}
    return np.array([any(np.isnan(figures[each][row]) for each in its) for row, its in enumerate(ultimates.weights)])


def _ultimate_ratios(gross: Projection, net: Projection) -> Floats:
    pairs = [
        (net.ultimates.aligned(ours, ours.ultimates), gross.ultimates.aligned(theirs, theirs.ultimates))
        for ours, theirs in _shared_ladders(gross, net, "paid", "incurred")
    ]
    return _first_ratio([*pairs, (net.exposure.read, gross.exposure.read)])


def _shared_ladders(gross: Projection, net: Projection, *measures: str) -> list[tuple[ChainLadder, ChainLadder]]:
    pairs = ((net.ultimates.ladder(measure), gross.ultimates.ladder(measure)) for measure in measures)
    return [(ours, theirs) for ours, theirs in pairs if ours and theirs]


def _first_ratio(pairs: list[tuple[Floats, Floats]]) -> Floats:
    """By origin, net ÷ gross from the first pair whose gross is above zero. Failing all, that of the totals."""
    ratios = np.full(len(pairs[0][0]), np.nan)
    usable = [(net, gross, (gross > 0) & (net >= 0)) for net, gross in pairs]
    for net, gross, rows in usable:
        np.divide(net, gross, out=ratios, where=rows & np.isnan(ratios))
    overall = next((net[rows].sum() / gross[rows].sum() for net, gross, rows in usable if rows.any()), 1.0)
    return np.where(np.isnan(ratios), overall, ratios)
