"""What a valuation needs before its lines can be put together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import Q
from django.urls import reverse

from portfolios.books.models import DataVersion, Line
from portfolios.runs.correlations import as_matrix
from portfolios.runs.models import LineChoices, Valuation
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.periods import in_words, last_day, months_before, months_ended


@dataclass(frozen=True)
class Problem:
    """`text` names the line, where there is one, and `link` is the address of the control that settles it.

    `warning` is what a run says of the same thing, if it does.
    """

    line: Line | None
    text: str
    link: str
    warning: str = ""


def basis_link(valuation: Valuation, section: str) -> str:
    if valuation.pk is None:
        return reverse("runs:next_quarter", args=[valuation.portfolio_id])
    return reverse("runs:basis", args=[valuation.pk], fragment=section or None)


def scenarios_link(valuation: Valuation) -> str:
    return reverse("close:scenarios", args=[valuation.pk]) if valuation.pk else basis_link(valuation, "")


def line_link(stored: LineChoices, page: str, section: str = "", **query: str) -> str:
    query = {"at": stored.valuation.date.isoformat(), **query}
    return reverse(f"runs:{page}", args=[stored.line_id], query=query, fragment=section or None)


def foreign_lines(valuation: Valuation, lines: Sequence[LineChoices]) -> dict[str, list[LineChoices]]:
    """By currency, those that are not in the reporting currency."""
    found: dict[str, list[LineChoices]] = {}
    for stored in lines:
        if stored.currency != valuation.currency:
            found.setdefault(stored.currency, []).append(stored)
    return found


def unmet_requirements(valuation: Valuation, lines: Sequence[LineChoices]) -> Iterator[Problem]:
    """`lines` are those that it values."""
    if not lines:
        text = f"There is no line with data to value at {in_words(valuation.date)}."
        has_data = valuation.portfolio.lines.filter(archived=False, versions__isnull=False).exists()
        if has_data:
            yield Problem(None, f"{text} Choose its lines and data under the basis.", basis_link(valuation, "lines"))
        else:
            yield Problem(None, f"{text} Import a file first.", reverse("books:lines", args=[valuation.portfolio_id]))
    yield from _of_money(valuation, lines)
    yield from _of_currencies(valuation, lines)
    yield from _of_closing_day(valuation, lines)
    yield from _of_dates(valuation, lines)
    yield from _of_capital(valuation, lines)
    try:
        as_matrix(valuation.correlations, [stored.line for stored in lines])
    except InputError as error:
        link = reverse("runs:correlation", args=[valuation.pk]) if valuation.pk else basis_link(valuation, "")
        yield Problem(None, str(error), link)


def _of_money(valuation: Valuation, lines: Sequence[LineChoices]) -> Iterator[Problem]:
    for stored in lines:
        line, money = stored.line, stored.money
        if other := [each for each in stored.amounts_in_other_money() if not _is_relabelled(each, valuation)]:
            saved = f"“{line}” has data in {other[0].money} ({listed([each.words for each in other], 3)})"
            if other[0].money == line.money:
                advice = f"Take the change to {line.money} under the basis."
            else:
                advice = f"Import them for {in_words(valuation.date)} in {line.money}, or leave the line out."
            text = f"{saved}, and this valuation takes the line in {money}. Amounts are never converted. {advice}"
            yield Problem(line, text, basis_link(valuation, "lines"))


def _is_relabelled(version: DataVersion, valuation: Valuation) -> bool:
    """A new currency or unit corrects the label of a line's data, unless the line also has data that were saved in it.

    What was saved after the valuation named its data does not count, so that a past date is left as it was.
    """
    others = DataVersion.objects.filter(line=version.line_id).exclude(money=version.money)
    if valuation.data_seen:
        others = others.filter(pk__lte=max(valuation.data_seen, version.pk))
    return not others.filter(Q(kind=version.kind) | ~Q(as_at=version.as_at)).exists()


def _of_currencies(valuation: Valuation, lines: Sequence[LineChoices]) -> Iterator[Problem]:
    link = basis_link(valuation, "rates")
    for currency, in_it in foreign_lines(valuation, lines).items():
        names = listed([f"“{stored.line}”" for stored in in_it], 3)
        whose = f"{names} {'is' if len(in_it) == 1 else 'are'} in {currency}"
        if currency not in valuation.exchange_rates:
            rate = f"exchange rate from {currency} to {valuation.currency} at {in_words(valuation.date)}"
            yield Problem(in_it[0].line, f"{whose}, and there is no {rate}. Give one under the basis.", link)
        if valuation.curve_id and currency not in valuation.curves:
            text = f"{whose}, and there is no yield curve for {currency}. Choose one under the basis."
            yield Problem(in_it[0].line, text, link)


def last_diagonal(stored: LineChoices, day: date | None = None) -> date | None:
    """On or before `day` or the valuation date, if its data have a date and start by then."""
    data, day = stored.data(), day or stored.valuation.date
    lead = data.get("paid") or data.get("incurred")
    if lead is None or lead.as_at is None or lead.as_at <= day:
        return lead.as_at if lead else None
    triangle = lead.triangle()
    starts_later = triangle.months_ahead().min() > months_ended(day) - months_ended(lead.as_at)
    return None if starts_later else triangle.cut_off(day).as_at


def _of_closing_day(valuation: Valuation, lines: Sequence[LineChoices]) -> Iterator[Problem]:
    """Books that close inside a month are dated at its end, so a valuation on their closing day would lose them."""
    day = valuation.date
    end = last_day(months_before(day) + 1)
    if day < end and (lost := [stored.line for stored in lines if last_diagonal(stored, end) == end]):
        text = (
            f"“{lost[0]}” has a diagonal at {in_words(end)}, which a valuation at {in_words(day)} would leave out. "
            f"Books that close during a month stand at its end: under the basis, date the valuation {in_words(end)}, "
            f"or {in_words(last_day(months_before(day)))} to leave that diagonal out."
        )
        yield Problem(None, text, basis_link(valuation, ""))


def _of_dates(valuation: Valuation, lines: Sequence[LineChoices]) -> Iterator[Problem]:
    ends = {stored.line: end for stored in lines if (end := last_diagonal(stored))}
    if not ends:
        return
    leader = max(ends, key=lambda line: ends[line])
    for line, end in ends.items():
        if end < ends[leader]:
            text = (
                f"“{line}” ends at {in_words(end)}, and “{leader}” at {in_words(ends[leader])}. "
                "Import its data for that date, or leave it out of this valuation under the basis."
            )
            yield Problem(line, text, basis_link(valuation, "lines"))


def _of_capital(valuation: Valuation, lines: Sequence[LineChoices]) -> Iterator[Problem]:
    ratios = valuation.company.company().capital_ratios
    for stored in lines:
        if (business_class := stored.settings.business_class) not in ratios and stored.choices.capital is None:
            text = (
                f"“{valuation.company}” has no capital ratio for {business_class}, the class of the line "
                f"“{stored.line}”. Under the basis, choose another reference company or give the line its own capital."
            )
            yield Problem(stored.line, text, basis_link(valuation, "capital"))
