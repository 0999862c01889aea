"""`python -m tests.released.keep` keeps what this version stores and offers, for later versions to be held to."""

import json
import lzma
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import django

from fairvalue_site.command import data_folder
from valuation.version import ENGINE_VERSION


def main():
    target = Path(__file__).with_name(ENGINE_VERSION)
    if target.exists():
        sys.exit(f"{ENGINE_VERSION} is kept already. What a release stored is never made again.")
    with TemporaryDirectory() as name:
        data_folder.prepare(name)
        django.setup()
        kept = _stored(Path(name)) | {"surface.json": _surface(Path(name))}
    target.mkdir()
    for file, content in kept.items():
        (target / file).write_bytes(content)


def _surface(folder):
    from tests.released.surface import surface

    rows = (f"{json.dumps(heading)}: {json.dumps(names)}" for heading, names in sorted(surface(folder).items()))
    return ("{\n" + ",\n".join(rows) + "\n}\n").encode()


def _stored(folder):
    from django.core.management import call_command
    from django.db import connection

    from portfolios.reports.models import Report
    from tests.released.holdings import holdings

    call_command("migrate", verbosity=0)
    _fill()
    held = holdings()
    kept = {f"pack-{each.submission_id}.zip": bytes(each.content) for each in Report.objects.filter(kind="zip")}
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM django_session")
        cursor.execute("VACUUM INTO %s", [str(folder / "kept")])
    return kept | {
        "database.sqlite3.xz": lzma.compress((folder / "kept").read_bytes()),
        "holdings.json": json.dumps(held, indent=1).encode() + b"\n",
    }


def _fill():
    """Two lines of reserves, one imported, and the demo's contracts. A run of each kind is signed."""
    from fairvalue_site.demo import contracts, steps
    from portfolios.accounts.models import User
    from portfolios.review.submitting import ContractProposal
    from portfolios.runs.models import Run
    from tests import company

    company.add_people(password=None)
    actuary, reviewer, auditor = User.objects.order_by("pk")
    valuation = company.valuation_of("Liability", lines=2, simulations=1000)
    valuation.portfolio.members.create(user=reviewer, role="reviewer")
    steps.import_sample(actuary, valuation.portfolio, "taylor-ashe.csv", "", valuation.portfolio.lines.first())
    company.signed(company.calculated(valuation), actuary, reviewer)
    contracts.load(actuary, reviewer, auditor)
    company.signed(
        Run.objects.get(contract__method="direct"), actuary, reviewer, ContractProposal(reasons="As priced.")
    )


if __name__ == "__main__":
    main()
