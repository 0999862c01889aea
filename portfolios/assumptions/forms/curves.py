"""The form for a yield curve."""

import json
from typing import Any

from django import forms

from portfolios.assumptions.forms.fields import CurrencyField, ListField, NameField
from portfolios.assumptions.forms.figures import AssumptionForm
from portfolios.assumptions.forms.reading import ReadingForm
from portfolios.assumptions.forms.versioned import as_stored, in_full
from portfolios.assumptions.models import AssumptionVersion
from portfolios.pages.forms import DateField, NumberField, RateField, errors_beside
from valuation.discounting import smith_wilson
from valuation.discounting.curves import HIGHEST_PREMIUM, HIGHEST_RATE, Curve
from valuation.errors import InputError
from valuation.reading.curves.rates import NamedCurve
from valuation.reading.curves.reader import read_curve

_DESCRIPTION = ("as_at", "currency", "source", "volatility_adjusted")
_EXTRAPOLATION = tuple(smith_wilson.SmithWilson.model_fields)


class CurveForm(AssumptionForm, ReadingForm):
    names_its_source = False

    shape = forms.ChoiceField(
        choices=[("spot", "Rates by term, pasted or from a file"), ("flat", "One rate for every term")],
        initial="spot",
        widget=forms.RadioSelect,
    )
    rate = RateField(label="Risk-free rate", above=-1, most=HIGHEST_RATE, required=False, help_text="A year.")
    points = ListField(
        label="Terms and rates",
        required=False,
        rows=6,
        example="6M   4.1%\n5Y   3.9%\n10Y  4.2%",
        help_text="Type or paste the terms and their annually compounded spot rates. "
        "The files of EIOPA, the Bank of England and the US Treasury can be uploaded as they are issued.",
    )
    beyond = forms.ChoiceField(
        label="Past the last term",
        choices=[("", "The last forward rate continues"), ("smith_wilson", "Smith-Wilson extrapolation")],
        required=False,
    )
    ultimate_forward_rate = RateField(
        least=smith_wilson.LOWEST_ULTIMATE_RATE, most=smith_wilson.HIGHEST_ULTIMATE_RATE, required=False
    )
    alpha = NumberField(least=smith_wilson.LOWEST_ALPHA, most=smith_wilson.HIGHEST_ALPHA, required=False)
    last_liquid_point = NumberField(
        label="Last liquid point (optional)", above=0, required=False, help_text="In years. Later rates are not used."
    )
    premium = RateField(
        label="Illiquidity premium (optional)",
        least=0,
        most=HIGHEST_PREMIUM,
        required=False,
        help_text="Added to every spot rate, after any extrapolation.",
    )
    as_at = DateField(label="Date (optional)", required=False)
    currency = CurrencyField(label="Currency (optional)", required=False)
    source = NameField(label="Source (optional)", required=False)
    volatility_adjusted = forms.BooleanField(label="The rates hold a volatility adjustment", required=False)
    suggested = forms.CharField(widget=forms.HiddenInput, required=False)

    def as_typed(self, version: AssumptionVersion) -> dict[str, Any]:
        curve = version.curve()
        typed = curve.model_dump(include=set(_DESCRIPTION)) | {"premium": curve.premium or None}
        if curve.smith_wilson:
            typed |= curve.smith_wilson.model_dump() | {"beyond": "smith_wilson"}
        if curve.is_flat:
            return typed | {"shape": "flat", "rate": curve.rates[0]}
        points = zip(curve.terms, curve.rates, strict=True)
        rows = (f"{in_full(term)}Y\t{in_full(rate, 100)}%" for term, rate in points)
        return typed | {"shape": "spot", "points": "\n".join(rows)}

    def clean(self) -> None:
        if not self.has("shape"):
            return
        flat = self.cleaned_data["shape"] == "flat"
        extrapolated = not flat and bool(self.cleaned_data.get("beyond"))
        for unused in (*(("points", "file") if flat else ("rate",)), *(() if extrapolated else _EXTRAPOLATION)):
            self.errors.pop(unused, None)
        curve = self._flat() if flat else self._spot()
        if curve and not self.names_its_source:
            with errors_beside(self, None):
                self._drop_stale_source(curve)
        if curve and extrapolated:
            curve = self._extrapolated(curve)
        if curve:
            described = {name: self.cleaned_data[name] for name in (*_DESCRIPTION, "premium") if self.has(name)}
            self.figures = curve.changed(**{name: value for name, value in described.items() if value})

    def _flat(self) -> Curve | None:
        if self.cleaned_data.get("rate") is not None:
            return Curve.flat(self.cleaned_data["rate"])
        if self.has("rate"):
            self.add_error("rate", "Give the rate. It may be zero or negative.")
        return None

    def _spot(self) -> Curve | None:
        if self.original and self.unchanged("points"):
            self.kept, curve = self.original.upload, self.original.curve()
            return Curve(terms=curve.terms, rates=curve.rates)
        if self.readable("points"):
            with self.reading("points"):
                found = read_curve(*self.given("points"), self.remarks)
                self._suggest(found)
                self.names_its_source = bool(found.curve.source)
                if self.attached or self.remarks.in_doubt:
                    self.hold_until_seen((found.curve.terms, found.curve.rates))
                stored = self.original.curve() if self.original else found.curve
                return Curve(
                    terms=as_stored(found.curve.terms, stored.terms), rates=as_stored(found.curve.rates, stored.rates)
                )
        return None

    def _extrapolated(self, curve: Curve) -> Curve | None:
        for name in ("ultimate_forward_rate", "alpha"):
            if self.has(name) and self.cleaned_data[name] is None:
                self.add_error(name, "Smith-Wilson needs this.")
        if self.has(*_EXTRAPOLATION):
            with errors_beside(self, "beyond"):
                return curve.changed(smith_wilson={name: self.cleaned_data[name] for name in _EXTRAPOLATION})
        return None

    def _drop_stale_source(self, curve: Curve) -> None:
        """Once: the source of the stored rates is not that of others, unless the user then says so."""
        if not self.original or "source" in self._suggested_before():
            return
        stored = self.original.curve()
        is_changed = (curve.terms, curve.rates) != (stored.terms, stored.rates)
        if is_changed and stored.source and self.cleaned_data.get("source") == stored.source:
            self._fill("source", "")
            self.data["suggested"] = json.dumps(self._suggested_before() | {"source": ""})
            self.remarks.warnings.append(
                f"These are no longer the rates from “{stored.source}”, so the source was cleared. Give theirs."
            )
            self.held = True

    def _suggest(self, found: NamedCurve) -> None:
        """Fill in what the file says of the curve, except over what the user has typed."""
        said = {name: _as_posted(getattr(found.curve, name)) for name in _DESCRIPTION} | {"name": found.name}
        said = {name: text[:120] for name, text in said.items() if name in self.fields}
        before = {name: _as_posted(self.initial.get(name)) for name in said} | self._suggested_before()
        for name, text in said.items():
            speaks = text or (self.attached and name != "name") or name in self._suggested_before()
            if speaks and text != before[name]:
                if self.data.get(name, "") in ("", before[name]):
                    self._fill(name, text)
                self.data["suggested"] = json.dumps(self._suggested_before() | {name: text})

    def _suggested_before(self) -> dict[str, str]:
        try:
            return dict(json.loads(self.data.get("suggested") or "{}"))
        except (ValueError, TypeError) as error:
            raise InputError("The form is damaged. Copy your figures and open the page again.") from error

    def _fill(self, name: str, text: str) -> None:
        self.data[name] = text
        self.errors.pop(name, None)
        try:
            self.cleaned_data[name] = self.fields[name].clean(self[name].data)
        except forms.ValidationError as error:
            self.add_error(name, error)


def _as_posted(value: object) -> str:
    return "on" if value is True else str(value or "")
