from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from portfolios.audit import guards
from portfolios.audit.models import Entry
from portfolios.audit.reading import checking
from valuation.review.chain import first_break


class Command(BaseCommand):
    help = "Check the trail's chain, and that runs, submissions and decisions match their hashes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--includes", metavar="HASH", help="a hash noted earlier, which must still be in the audit trail"
        )

    def handle(self, *args: Any, includes: str | None, **options: Any) -> None:
        with checking.snapshot():
            if found := first_break(map(_as_json, Entry.objects.iterator()), whole=True):
                raise CommandError(f"The audit trail is broken. {found}")
            newest, faults = Entry.objects.last(), list(checking.faults())
        if includes and not Entry.objects.filter(hash=includes.lower()).exists():
            faults.append(f"No entry has the hash {includes}: the audit trail was cut short or written again.")
        faults += [
            f"The table {table} has lost a trigger: `migrate` restores it." for table in guards.unguarded_tables()
        ]
        if newest:
            self.stdout.write(f"The chain is unbroken up to entry {newest.number}, of {newest.at:%Y-%m-%d %H:%M} UTC.")
            self.stdout.write(f"Newest hash: {newest.hash}")
        else:
            self.stdout.write("The audit trail is empty.")
        if faults:
            raise CommandError("\n".join(faults))
        self.stdout.write("Every run, submission and decision matches its hashes.")


def _as_json(entry: Entry) -> dict[str, Any]:
    """One that can no longer be read is left with its number alone, so that the chain names it as changed."""
    try:
        return entry.as_json()
    except ValueError:
        return {"number": entry.number}
