from typing import Any

from django.core.management import BaseCommand, CommandParser

from fairvalue_site.backup import files
from fairvalue_site.backup.saving import back_up


class Command(BaseCommand):
    help = "Write all data, with uploads and reports, to one file. The server may be running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help="the backup to write, or - for standard output")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        with files.faults_in_words(file, "No backup was made."), files.destination(file) as stream:
            rows = back_up(stream)
        if file != "-":
            self.stdout.write(f"Backed up {rows:,} rows to {file}.")
