"""What belongs to a date, and so needs a look once a valuation has moved on from it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from django.urls import reverse

from portfolios.assumptions.models import AssumptionVersion
from portfolios.assumptions.selectors import newer_than
from portfolios.books.models import DataVersion
from portfolios.runs.carrying import doubts_of
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.named_data import line_choices, load_data
from portfolios.runs.requirements import Problem, basis_link, foreign_lines, last_diagonal, line_link, scenarios_link
from valuation.formatting import listed, percent
from valuation.periods import in_words
from valuation.reserving.selections import weights_in_words

# An exchange rate that is typed upside down moves by more than this, unless the two currencies are within 7% of par.
_PLAUSIBLE_MOVE = 1.15


def needs_a_look(valuation: Valuation) -> list[Problem]:
    """None of it stops Calculate."""
    every = line_choices(valuation)
    lines = [stored for stored in every if stored.is_valued]
    load_data(lines)
    return [
        *_about_rates(valuation, lines),
        *about_curves(valuation, lines),
        *about_data(valuation, every),
        *about_choices(valuation, every),
    ]


def is_plausible_move(earlier_rate: float, rate: float) -> bool:
    return max(rate / earlier_rate, earlier_rate / rate) <= _PLAUSIBLE_MOVE


def _previous(valuation: Valuation) -> Valuation | None:
    return valuation.portfolio.valuations.filter(date__lt=valuation.date).first()


def _about_rates(valuation: Valuation, lines: Sequence[LineChoices]) -> Iterator[Problem]:
    link, rates = basis_link(valuation, "rates"), valuation.exchange_rates
    currencies = [currency for currency in foreign_lines(valuation, lines) if currency in rates]
    if "exchange_rates" in valuation.unreviewed and currencies:
        yield Problem(None, f"The exchange rate of {listed(currencies)} was given for another date.", link)
    if "interest" in valuation.unreviewed and not valuation.curve:
        yield Problem(None, f"The flat rate of {percent(valuation.flat_rate, 2)} is from another date.", link)
    if currencies and (previous := _previous(valuation)) and previous.currency == valuation.currency:
        for currency in filter(previous.exchange_rates.get, currencies):
            now, then = rates[currency], previous.exchange_rates[currency]
            if not is_plausible_move(then, now):
                worth = f"1 {currency} is {now:g} {valuation.currency}, and was {then:g} at {in_words(previous.date)}"
                yield Problem(None, f"{worth}. Check that the rate is the right way up.", link)


def about_curves(valuation: Valuation, lines: Sequence[LineChoices]) -> Iterator[Problem]:
    currencies, curves = list(foreign_lines(valuation, lines)), valuation.curve_versions()
    own = {currency: curves[pk] for currency, pk in valuation.curves.items() if currency in currencies}
    for currency, version in (({valuation.currency: valuation.curve} if valuation.curve else {}) | own).items():
        yield from _of_curve(valuation, currency, version)
    for basis in valuation.reporting_bases():
        for currency in filter(basis.curves.get, (valuation.currency, *currencies)):
            for each in _of_curve(valuation, currency, curves[basis.curves[currency]]):
                yield replace(each, text=f"{basis.name}: {each.text}", link=basis_link(valuation, "bases"))


def _of_curve(valuation: Valuation, currency: str, version: AssumptionVersion) -> Iterator[Problem]:
    curve, link = version.curve(), basis_link(valuation, "rates")
    for warning in curve.mismatches(currency, valuation.date):
        yield Problem(None, f"“{version}”: {warning}", link, warning)
    if curve.as_at is None and "interest" in valuation.unreviewed:
        yield Problem(None, f"The curve “{version}” was chosen for another date.", link)
    if curve.as_at and (newer := newer_than(version)) and newer.curve().as_at == curve.as_at:
        yield Problem(None, f"The curve “{version}” has been corrected, in version {newer.number}.", link)


def about_data(valuation: Valuation, every: Sequence[LineChoices]) -> Iterator[Problem]:
    """The lines whose data, or some of them, do not reach this valuation."""
    previous = _previous(valuation)
    earlier = dict(previous.line_choices.values_list("line", "versions")) if previous else {}
    for stored in every:
        if stored.is_valued:
            yield from _of_data(stored, earlier.get(stored.line_id, {}))


def about_choices(valuation: Valuation, every: Sequence[LineChoices]) -> Iterator[Problem]:
    if "booked_scenario" in valuation.unreviewed and not valuation.booked_scenario_id:
        text = "The last valuation booked a scenario. This one books none until you choose it."
        yield Problem(None, text, scenarios_link(valuation))
    if (newer := newer_than(valuation.company)) and not (valuation.pk and valuation.is_signed()):
        text = f"“{valuation.company}” has been revised, in version {newer.number}. Choose that under the basis."
        yield Problem(None, text, basis_link(valuation, "capital"))
    yield from _about_retired(valuation, every)
    for stored in every:
        if stored.is_valued:
            yield from _of_line(stored)
        elif stored.can_be_valued:
            text = f"“{stored.line}” has data, and is left out of this valuation."
            yield Problem(stored.line, text, basis_link(valuation, "lines"))


def _about_retired(valuation: Valuation, every: Sequence[LineChoices]) -> Iterator[Problem]:
    curves = [valuation.curve, *valuation.curve_versions().values()]
    links = dict.fromkeys(curves, basis_link(valuation, "rates")) | {
        valuation.company: basis_link(valuation, "capital")
    }
    links |= {
        stored.pattern: line_link(stored, "selections") for stored in every if stored.is_valued and stored.pattern
    }
    for version, link in links.items():
        if version and version.assumption.retired and not (valuation.pk and valuation.is_signed()):
            yield Problem(
                None, f"“{version.assumption}” has been retired. Choose another, unless it still applies.", link
            )


def _of_line(stored: LineChoices) -> Iterator[Problem]:
    links = {"capital": basis_link(stored.valuation, "capital"), "adjustments": line_link(stored, "adjustments")}
    if stored.has_triangles:
        links["selections"] = line_link(stored, "selections")
    if stored.has_own_net_selections:
        links["net_selections"] = line_link(stored, "selections", of="net")
    for part, link in links.items():
        for warning in doubts_of(stored, part):
            yield Problem(stored.line, f"{stored.line}: {warning}", link, warning)
    if stored.has_triangles and "earning" in stored.unreviewed:
        typed = "An earned share, or the typed premium or manual ultimate of a part-earned origin, was for another date"
        text = f"{stored.line}: {typed}, and has not been carried over. This date's is worked out."
        yield Problem(stored.line, text, links["selections"])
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
        if behind := _behind(stored):
            text = f"Its {listed(behind)} amounts end before this valuation. Import them, or leave them out."
            yield Problem(stored.line, f"{stored.line}: {text}", link)
    elif (end := last_diagonal(stored)) is None:
        yield Problem(stored.line, f"{stored.line}: Its amounts have no date, and are the last valuation's.", link)
    elif end < stored.valuation.date:
        yield Problem(stored.line, f"{stored.line}: Its data end at {in_words(end)}, before this valuation.", link)


def _behind(stored: LineChoices) -> list[str]:
    """The triangles that are projected beside the first, and end before both it and the valuation."""
    data, has_net = stored.data(), stored.ceding and stored.ceding.form == "net_triangle"
    end = min(data[stored.kinds[0]].as_at or date.min, stored.valuation.date)
    kinds = [DataVersion.Kind.INCURRED, *([DataVersion.Kind.NET, DataVersion.Kind.NET_INCURRED] if has_net else [])]
    return [kind.words for kind in kinds if kind in data and (data[kind].as_at or end) < end]
