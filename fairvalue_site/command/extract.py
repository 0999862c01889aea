"""The options of `portfolio` that answer what the reader of extracts may ask."""

import argparse

from fairvalue_site.command.arguments import content_of, naming, pairs
from fairvalue_site.command.read import reading_options
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.reading.extracts.reader import Extract, ExtractOptions, read_extract
from valuation.reading.records.columns import folded


def add_extract_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("extract", "Each is needed only where a refusal names it.")
    for flag, form, purpose in (
        ("--column", "HEADING=ROLE", "such as line, currency, basis, measure, sum, ignore, paid or net_incurred"),
        ("--means", "VALUE=MEANING", "such as G=gross, OS=outstanding, $=USD or Other=ignore"),
        ("--amounts", "HEADING=cumulative|incremental", "for one kind of amounts"),
    ):
        group.add_argument(flag, action="append", default=[], metavar=form, help=purpose)
    group.add_argument("--currencies-apart", action="store_true", help="make a line of each of a line's currencies")


def read_file(arguments: argparse.Namespace) -> Extract:
    options = _options(arguments)
    with naming(arguments.file):
        extract = read_extract(content_of(arguments.file), "" if arguments.file == "-" else arguments.file, options)
        for heading in options.columns:
            if folded(heading) not in map(folded, extract.headings):
                headings = listed([f"“{each}”" for each in extract.headings], most=30)
                raise InputError(f"The file has no column “{heading}”. Its columns are {headings or 'all of amounts'}.")
    return extract


def _options(arguments: argparse.Namespace) -> ExtractOptions:
    reading = reading_options(arguments)
    columns = {name: str(measure) for measure, name in reading.other_columns.items()}
    return ExtractOptions.checked(
        **dict(reading) | {"other_columns": {}},
        columns=columns | pairs("--column", arguments.column, "HEADING=ROLE"),
        meanings=pairs("--means", arguments.means, "VALUE=MEANING"),
        accumulation=pairs("--amounts", arguments.amounts, "HEADING=cumulative"),
        currencies="apart" if arguments.currencies_apart else None,
        origins=arguments.origin_kind,
    )
