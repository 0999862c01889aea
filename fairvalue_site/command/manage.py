"""`fairvalue manage`: Django's commands."""

import argparse

from fairvalue_site.command import data_folder


def run(argv: list[str]) -> int:
    from django.core.management import execute_from_command_line

    parser = argparse.ArgumentParser(prog="fairvalue manage", add_help=False, allow_abbrev=False)
    data_folder.add_argument(parser)
    own, command = parser.parse_known_args(argv)
    data_folder.prepare(own.data_dir)
    if command[:1] == ["createsuperuser"]:
        # It may be the first thing done in a new folder.
        execute_from_command_line([parser.prog, "migrate", "--verbosity=0"])
    execute_from_command_line([parser.prog, *command])
    return 0
