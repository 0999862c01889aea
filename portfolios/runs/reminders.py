"""What belongs to a date, and so needs a look once a valuation has moved on from it."""

from collections.abc import Iterator, Sequence

from django.urls import reverse

from portfolios.assumptions.models import AssumptionVersion
from portfolios.runs.carrying import doubts_of
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.named_data import line_choices
from portfolios.runs.requirements import Problem, basis_link, foreign_lines, last_diagonal, line_link
from valuation.formatting import listed, percent
from valuation.periods import in_words
from valuation.reserving.selections import weights_in_words


def needs_a_look(valuation: Valuation) -> list[Problem]:
    """None of it stops Calculate."""
    every = line_choices(valuation)
    lines = [stored for stored in every if stored.is_valued]
    return [*about_markets(valuation, lines), *about_selections(valuation, every)]


def about_markets(valuation: Valuation, lines: Sequence[LineChoices]) -> Iterator[Problem]:
    link, currencies = basis_link(valuation, "rates"), list(foreign_lines(valuation, lines))
    if "exchange_rates" in valuation.unreviewed and currencies:
        yield Problem(None, f"The exchange rate of {listed(currencies)} was given for another date.", link)
    curves, is_carried = valuation.curve_versions(), "interest" in valuation.unreviewed
    if is_carried and not valuation.curve:
        yield Problem(None, f"The flat rate of {percent(valuation.flat_rate, 2)} is from another date.", link)
    own = {currency: curves[pk] for currency, pk in valuation.curves.items() if currency in currencies}
    for currency, version in (({valuation.currency: valuation.curve} if valuation.curve else {}) | own).items():
        yield from (Problem(None, text, link) for text in _of_curve(valuation, currency, version, is_carried))
    for basis in valuation.reporting_bases():
        for currency in filter(basis.curves.get, (valuation.currency, *currencies)):
            for text in _of_curve(valuation, currency, curves[basis.curves[currency]], is_carried):
                yield Problem(None, f"{basis.name}: {text}", basis_link(valuation, "bases"))


def _of_curve(valuation: Valuation, currency: str, version: AssumptionVersion, is_carried: bool) -> Iterator[str]:
    curve = version.curve()
    yield from (f"“{version}”: {text}" for text in curve.mismatches(currency, valuation.date))
    if is_carried and curve.as_at is None:
        yield f"The curve “{version}” was chosen for another date."


def about_selections(valuation: Valuation, every: Sequence[LineChoices]) -> Iterator[Problem]:
    previous = valuation.portfolio.valuations.filter(date__lt=valuation.date).first()
    if "booked_scenario" in valuation.unreviewed and not valuation.booked_scenario_id:
        link = reverse("runs:scenarios", args=[valuation.pk]) if valuation.pk else ""
        name = f", “{previous.booked_scenario}”" if previous and previous.booked_scenario else ""
        yield Problem(
            None, f"The last valuation booked a scenario{name}. This one books none until you choose it.", link
        )
    earlier = dict(previous.line_choices.values_list("line", "versions")) if previous else {}
    for stored in every:
        if stored.is_valued:
            yield from _of_line(stored)
            yield from _of_data(stored, earlier.get(stored.line_id, {}))
        elif stored.can_be_valued:
            text = f"“{stored.line}” has data, and is left out of this valuation."
            yield Problem(stored.line, text, basis_link(valuation, "lines"))


def _of_line(stored: LineChoices) -> Iterator[Problem]:
    links = {"capital": basis_link(stored.valuation, "capital"), "adjustments": line_link(stored, "adjustments")}
    if stored.has_triangles:
        links["selections"] = line_link(stored, "selections")
    if stored.has_own_net_selections:
        links["net_selections"] = line_link(stored, "selections", of="net")
    for part, link in links.items():
        yield from (Problem(stored.line, f"{stored.line}: {doubt}", link) for doubt in doubts_of(stored, part))
    if stored.has_triangles and "earning" in stored.unreviewed:
        text = "An earned share was typed for another date, and has not been carried over. This date's is worked out."
        yield Problem(stored.line, f"{stored.line}: {text}", links["adjustments"])
    if stored.has_triangles and stored.revision == 0:
        yield from (Problem(stored.line, f"{stored.line}: {text}", links["selections"]) for text in _of_origins(stored))


def _of_origins(stored: LineChoices) -> Iterator[str]:
    """Of selections that have not been saved at this date, and so were all carried to it."""
    if not (chosen := stored.choices.selections.origins) or last_diagonal(stored) is None:
        return
    *older, newest = stored.triangles(net=False)[0].origins
    if older and newest not in chosen and (last := chosen.get(older[-1])) and last.weights:
        own = weights_in_words(last.weights)
        yield f"Origin {newest} takes the line's method, while {older[-1]} has its own: {own}."
    if typed := [origin for origin in (*older[-1:], newest) if origin in chosen and chosen[origin].premium]:
        yield f"The premium of origin {listed(typed)} was typed at another date, and may have grown since."


def _of_data(stored: LineChoices, earlier: dict[str, int]) -> Iterator[Problem]:
    link, lead = reverse("books:line", args=[stored.line_id]), stored.kinds[0]
    if earlier.get(lead) != stored.versions[lead]:
        return
    if (end := last_diagonal(stored)) is None:
        yield Problem(stored.line, f"{stored.line}: Its amounts have no date, and are the last valuation's.", link)
    elif end < stored.valuation.date:
        yield Problem(stored.line, f"{stored.line}: Its data end at {in_words(end)}, before this valuation.", link)
