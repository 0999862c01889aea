"""What a valuation is given anew at each date: its lines, exchange rates and curves, and its reporting bases'."""

import datetime
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from django import forms

from portfolios.accounts.models import User
from portfolios.assumptions.forms.fields import VersionField
from portfolios.assumptions.models import Assumption
from portfolios.books.forms.guarded import GuardedForm
from portfolios.books.models import Line
from portfolios.pages.forms import DateField, NumberField, RateField, errors_beside
from portfolios.runs.bases import BasisChoice, usual_bases
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.named_data import line_choices, load_data
from portfolios.runs.reminders import about_curves
from portfolios.runs.requirements import foreign_lines
from portfolios.runs.valuations import require_free_date, save_valuation
from valuation.discounting.curves import HIGHEST_RATE
from valuation.formatting import listed, percent
from valuation.inputs import HIGHEST_EXCHANGE_RATE, LOWEST_EXCHANGE_RATE
from valuation.periods import in_words


class CurrencyPart(NamedTuple):
    currency: str
    lines: str
    rate: forms.BoundField
    curve: forms.BoundField


class BasisPart(NamedTuple):
    basis: BasisChoice
    words: str
    curves: list[forms.BoundField]


def curve_field(label: str, empty_label: str) -> VersionField:
    return VersionField(Assumption.Kind.CURVE, label=label, required=False, empty_label=empty_label)


class PeriodForm(GuardedForm):
    use_required_attribute = False

    date = DateField(label="Valuation date", help_text="A triangle's later diagonals are left out.")
    curve = curve_field("Yield curve", "A flat rate")
    flat_rate = RateField(
        label="Risk-free rate", above=-1, most=HIGHEST_RATE, help_text="A year, at every term. It may be zero or less."
    )

    def __init__(self, data: Any, valuation: Valuation) -> None:
        super().__init__(data, initial={name: getattr(valuation, name) for name in self.base_fields})
        self.valuation, self.every_line = valuation, line_choices(valuation)
        self.previous = valuation.portfolio.valuations.filter(date__lt=valuation.date).first()
        self.available = [stored for stored in self.every_line if stored.can_be_valued]
        self.valued = [stored for stored in self.available if stored.included]
        self.foreign, self.bases = foreign_lines(valuation, self.available), valuation.reporting_bases()
        load_data(self.available)
        self._add_lines()
        self._add_currencies()
        self._add_bases()
        if "interest" in valuation.unreviewed and not valuation.curve:
            carried = f"Carried over: {percent(valuation.flat_rate, 2)} was given for another date. Check it."
            self.fields["flat_rate"].help_text = carried
        elif not valuation.pk and not valuation.carried:
            self.fields["flat_rate"].help_text = "A year, at every term. 4% is GIRO's illustration: give the market's."

    def _add(self, name: str, field: forms.Field, initial: Any) -> None:
        self.fields[name], self.initial[name] = field, initial

    def _add_lines(self) -> None:
        for stored in self.available:
            field = forms.ChoiceField(choices={"in": "Valued", "out": "Left out"}, required=False)
            field.widget.attrs["aria-label"] = f"{stored.line} in this valuation"
            self._add(f"line{stored.line_id}-included", field, "in" if stored.included else "out")

    def _add_currencies(self) -> None:
        valuation, earlier = self.valuation, self.previous.exchange_rates if self.previous else {}
        for currency in self.foreign:
            field = NumberField(
                label=f"1 {currency} in {valuation.currency}",
                least=LOWEST_EXCHANGE_RATE,
                most=HIGHEST_EXCHANGE_RATE,
                required=False,
                help_text="The closing rate.",
            )
            if self.previous and currency in earlier and self.previous.currency == valuation.currency:
                field.help_text += (
                    f" At {in_words(self.previous.date)} it was {field.prepare_value(earlier[currency])}."
                )
            self._add(f"rate-{currency}", field, valuation.exchange_rates.get(currency))
            curve = curve_field(f"Yield curve for {currency}", "The flat rate")
            self._add(f"curve-{currency}", curve, valuation.curves.get(currency))

    def _add_bases(self) -> None:
        for place, basis in enumerate(self.bases):
            for currency, pk in basis.curves.items():
                self._add(f"basis{place}-curve-{currency}", curve_field(f"Its {currency} curve", "The valuation's"), pk)
        regimes, names = {each.regime for each in self.bases}, {each.name.casefold() for each in self.bases}
        usual = usual_bases(self.valuation.date).items()
        self.offered_bases = {
            key: each for key, each in usual if key not in regimes and each.name.casefold() not in names
        }
        self.every_method = methods = self.valuation.every_method()
        self.fields["add_bases"] = forms.MultipleChoiceField(
            label="Also report on" if self.bases else "Report on",
            choices={key: f"{each.name}: {each.in_words(methods)}" for key, each in self.offered_bases.items()},
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )

    def line_parts(self) -> Iterator[tuple[LineChoices, datetime.date | None, forms.BoundField]]:
        for stored in self.available:
            yield stored, stored.data()[stored.kinds[0]].as_at, self[f"line{stored.line_id}-included"]

    def currency_parts(self) -> Iterator[CurrencyPart]:
        for currency, lines in self.foreign.items():
            names = listed([stored.line.name for stored in lines], 3)
            yield CurrencyPart(currency, names, self[f"rate-{currency}"], self[f"curve-{currency}"])

    def basis_parts(self) -> list[BasisPart]:
        curves = [
            [self[f"basis{place}-curve-{each}"] for each in basis.curves] for place, basis in enumerate(self.bases)
        ]
        words = [basis.in_words(self.every_method) for basis in self.bases]
        return list(map(BasisPart, self.bases, words, curves))

    def curve_warnings(self) -> list[str]:
        return [] if self.is_bound else [problem.text for problem in about_curves(self.valuation, self.valued)]

    def clean_date(self) -> datetime.date:
        day = self.cleaned_data["date"]
        with errors_beside(self, "date"):
            require_free_date(self.valuation, day)
        return day

    def clean(self) -> None:
        typed = self.cleaned_data
        if typed.get("curve"):
            self.errors.pop("flat_rate", None)
        for currency, lines in self.foreign.items():
            if names := listed([f"“{stored.line}”" for stored in lines if self._is_included(stored)], 3):
                if typed.get(f"rate-{currency}", 1) is None:
                    self.add_error(f"rate-{currency}", f"Give the exchange rate of {currency}, to convert {names}.")
                if typed.get("curve") and typed.get(f"curve-{currency}", True) is None:
                    self.add_error(f"curve-{currency}", f"Choose a curve for {currency}, to discount {names}.")

    def _is_included(self, stored: LineChoices) -> bool:
        chosen = self.cleaned_data.get(f"line{stored.line_id}-included")
        return chosen == "in" if chosen else stored.included

    def by_line(self) -> dict[Line, dict[str, Any]]:
        return {stored.line: {"included": self._is_included(stored)} for stored in self.available}

    def save(self, actor: User) -> Valuation:
        """What was on the page has been seen for its date, unless this save moves a valuation to another."""
        valuation, typed = self.valuation, self.cleaned_data
        is_moved = valuation.pk and valuation.date != typed["date"]
        for name in self.base_fields.keys() & typed.keys():
            setattr(valuation, name, typed[name])
        rates = {currency: typed[f"rate-{currency}"] for currency in self.foreign}
        valuation.exchange_rates = {currency: rate for currency, rate in rates.items() if rate is not None}
        valuation.curves = self._curves("", self.foreign)
        kept = [
            each.changed(curves=self._curves(f"basis{place}-", each.curves)) for place, each in enumerate(self.bases)
        ]
        added = [self.offered_bases[regime].on(valuation.date) for regime in typed["add_bases"]]
        valuation.bases = [basis.model_dump(mode="json") for basis in (*kept, *added)]
        return save_valuation(actor, valuation, self.by_line(), () if is_moved else ("interest", "exchange_rates"))

    def _curves(self, prefix: str, currencies: Iterable[str]) -> dict[str, int]:
        chosen = {currency: self.cleaned_data[f"{prefix}curve-{currency}"] for currency in currencies}
        return {currency: version.pk for currency, version in chosen.items() if version}
