"""The `fairvalue` command. Only the subcommand that is asked for is imported, so the others cost no start-up."""

import argparse
import gc
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module

from fairvalue_site.command.streams import allow_any_text
from valuation.errors import InputError
from valuation.version import ENGINE_VERSION

_COMMANDS = {
    "serve": "serve the pages on this machine, with a worker",
    "read": "show how a file is read as a triangle",
    "value": "value a triangle or a list of cash flows",
    "portfolio": "value every line of an extract, gross and net, and their total",
    "curve": "show how a file is read as a yield curve",
    "contract": "value a life or annuity contract from a TOML file",
    "verify": "check an audit pack, and calculate its result again",
    "manage": "run one of Django's commands",
}

_UNUSABLE_INPUT = 2


def main(argv: Sequence[str] | None = None) -> int:
    argv = list(sys.argv[1:] if argv is None else argv)
    allow_any_text(exactly=argv[:1] == ["manage"])
    try:
        return _run(argv)
    except InputError as error:
        print(f"fairvalue: {error}", file=sys.stderr)
        return _UNUSABLE_INPUT
    except BrokenPipeError:
        # The reader, such as `head`, has all that it wants. Python would report the pipe again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _run(argv: list[str]) -> int:
    name = argv[0] if argv else ""
    if name not in _COMMANDS:
        overview = _overview()
        overview.parse_args(argv)
        overview.error("name a command")
    if name in ("read", "value", "portfolio"):
        # They make many small objects that last until the exit, which the collector would go over again and again.
        gc.set_threshold(200_000)
    command = import_module(f"fairvalue_site.command.{name}")
    if name == "manage":
        return command.run(argv[1:])
    parser = argparse.ArgumentParser(f"fairvalue {name}", description=_COMMANDS[name].capitalize() + ".")
    command.add_arguments(parser)
    return command.run(parser.parse_args(_with_negative_values_attached(argv[1:])))


def _overview() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("fairvalue", description="Risk margins and fair values of claims reserves.")
    parser.add_argument("--version", action="version", version=ENGINE_VERSION)
    commands = parser.add_subparsers(title="commands")
    for name, purpose in _COMMANDS.items():
        commands.add_parser(name, help=purpose)
    return parser


def _with_negative_values_attached(argv: list[str]) -> list[str]:
    """`--rate -0.5%` as `--rate=-0.5%`, since argparse would take the value for an option."""
    attached: list[str] = []
    for word in argv:
        if attached and re.fullmatch(r"--[\w-]+", attached[-1]) and re.match(r"-(\.?\d|inf)", word):
            attached[-1] += f"={word}"
        else:
            attached.append(word)
    return attached
