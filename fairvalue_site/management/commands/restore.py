from typing import Any

from django.core.management import BaseCommand, CommandParser

from fairvalue_site.backup import files
from fairvalue_site.backup.restoring import restore


class Command(BaseCommand):
    help = "Restore a backup, wholly or not at all, and migrate it to this release. Stop the server and workers first."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help="the backup to read, or - for standard input")
        parser.add_argument("--replace", action="store_true", help="discard what the database holds, users and all")

    def handle(self, *args: Any, file: str, replace: bool, **options: Any) -> None:
        with files.faults_in_words(file, "Nothing was changed."), files.source(file) as stream:
            header = restore(stream, replace)
        self.stdout.write(f"Restored the backup of {header.made_at:%Y-%m-%d %H:%M} UTC, from release {header.release}.")
