"""The options of `portfolio` that give the reporting currency, and each other currency's exchange rate and curve."""

import argparse
from collections.abc import Sequence

from fairvalue_site.command.arguments import naming, pairs, rate_of
from fairvalue_site.command.curve import curve_of, flags, reading_options
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.reading.extracts.documents import Extract
from valuation.reading.extracts.labels import currency_named
from valuation.reading.results import Remarks
from valuation.reading.typed import typed_number

_BY_CURRENCY = {
    "--fx": ("GBP=1.15", "the closing rate: a pound is 1.15 of the reporting currency"),
    "--rate-for": ("GBP=4.5%", "that currency's flat risk-free rate"),
    "--curve-for": ("GBP=FILE", "that currency's curve"),
    "--curve-name-for": ("GBP=NAME", "that currency's curve, in a file of several; without --curve-for, in --curve's"),
}


def add_currency_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("currencies", "--curve is the reporting currency's. --rate serves every one.")
    group.add_argument("--currency", metavar="EUR", help="to report in; needed where the file has several")
    for flag, (form, purpose) in _BY_CURRENCY.items():
        group.add_argument(flag, action="append", default=[], metavar=form, help=purpose)


def reporting_currency(arguments: argparse.Namespace, extract: Extract) -> str:
    if arguments.currency is not None:
        with naming("--currency"):
            return _code(arguments.currency)
    unconverted = [each for each in extract.currencies if each not in _given(arguments, "--fx")]
    if extract.currencies and len(unconverted) != 1:
        raise InputError(
            f"The lines are in {listed(extract.currencies)}. "
            "Give the one to report in with --currency, and each other's exchange rate with --fx."
        )
    return unconverted[0] if unconverted else ""


def exchange_rates(arguments: argparse.Namespace, extract: Extract, reporting: str) -> dict[str, float]:
    rates = {}
    for currency, text in _given(arguments, "--fx").items():
        with naming(f"--fx {currency}={text}"):
            rates[currency] = typed_number(text)
    if missing := [each for each in extract.currencies if each not in (reporting, *rates)]:
        raise InputError(
            f"{_lines_in(extract, missing)}, and there is no exchange rate to {reporting}. "
            f"Give {' '.join(f'--fx {each}=RATE' for each in missing)}, where RATE is the value of one in {reporting}."
        )
    return rates


def foreign_curves(
    arguments: argparse.Namespace, extract: Extract, reporting: str, usual: Curve, remarks: Remarks
) -> dict[str, Curve]:
    """`usual` is the reporting currency's curve. Its illiquidity premium is added to the others too."""
    rates, files, names = (_given(arguments, flag) for flag in ("--rate-for", "--curve-for", "--curve-name-for"))
    if reporting in {*rates, *files, *names}:
        raise InputError(f"{reporting} is the reporting currency. Give its interest with --rate or --curve.")
    curves = {}
    for currency in (each for each in extract.currencies if each != reporting):
        file = files.get(currency) or (arguments.curve if currency in names else None)
        if currency in rates and file:
            raise InputError(f"{currency} is given both a rate and a curve.")
        if file:
            curves[currency] = _curve(arguments, file, currency, names.get(currency), remarks).shifted(usual.premium)
        elif currency in rates:
            with naming(f"--rate-for {currency}"):
                curves[currency] = Curve.flat(rate_of(rates[currency])).shifted(usual.premium)
        elif arguments.curve is None and currency not in names:
            curves[currency] = usual
        else:
            raise InputError(
                f"{_lines_in(extract, [currency])}, and there is no yield curve for {currency}. "
                f"Give --curve-for {currency}=FILE or --rate-for {currency}=RATE."
            )
    return curves


def unused_options(arguments: argparse.Namespace, extract: Extract) -> list[str]:
    return [
        f"No line is in {currency}, so {flag} {currency}={text} does nothing."
        for flag in _BY_CURRENCY
        for currency, text in _given(arguments, flag).items()
        if currency not in extract.currencies
    ]


def _curve(arguments: argparse.Namespace, file: str, currency: str, name: str | None, remarks: Remarks) -> Curve:
    """The --curve-… options hold for every file, except the name, and the sheet of another file."""
    options, own = reading_options(arguments, "curve-").changed(curve_name=name), Remarks()
    advice = flags("curve-") | {"curve_name": f"--curve-name-for {currency}=NAME"}
    curve = curve_of(file, options if file == arguments.curve else options.changed(sheet=None), own, advice)
    remarks.notes += [f"{currency} curve: {text}" for text in own.notes]
    remarks.warnings += [f"{currency} curve: {text}" for text in own.warnings]
    return curve


def _given(arguments: argparse.Namespace, flag: str) -> dict[str, str]:
    form = f"CURRENCY={_BY_CURRENCY[flag][0].partition('=')[2]}"
    texts = [text[:4].upper() + text[4:] for text in getattr(arguments, flag[2:].replace("-", "_"))]
    given = pairs(flag, texts, form)
    with naming(flag):
        return {_code(currency): value for currency, value in given.items()}


def _code(text: str) -> str:
    if code := currency_named(text.strip()):
        return code
    raise InputError(f"“{text}” is not a currency. Give its three letters, such as EUR.")


def _lines_in(extract: Extract, currencies: Sequence[str]) -> str:
    names = [f"“{line.name}”" for line in extract.lines if line.triangles.currency in currencies]
    lines = f"The lines {listed(names)} are" if len(names) > 1 else f"The line {names[0]} is"
    return f"{lines} in {listed(currencies)}"
