"""`python -m tests.released.keep` keeps what this version stores and offers, for later versions to be held to."""

import json
import lzma
import sys
from datetime import date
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
    """Two lines of reserves, one imported, the demo's contracts, and a close. A run of each kind is signed."""
    from fairvalue_site.demo import contracts, steps
    from portfolios.accounts.models import User
    from portfolios.review.proposals import ContractProposal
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
    _close_two_quarters({"actuary": actuary, "reviewer": reviewer, "auditor": auditor})


def _close_two_quarters(people):
    """A young line in another currency, gross and net, on two reporting bases."""
    from fairvalue_site.demo.simulated import LINES
    from portfolios.review.proposals import Proposal
    from portfolios.runs.bases import usual_bases
    from portfolios.runs.next_quarter import next_valuation
    from portfolios.runs.valuations import save_valuation
    from tests import company
    from tests.insurer import import_quarter, insurer

    year_end, march, sterling = date(2021, 12, 31), date(2022, 3, 31), LINES[2:]
    portfolio = insurer(people, year_end, noisy=True, lines=sterling)
    for day, rate in ((year_end, 1.15), (march, 1.2)):
        import_quarter(people, portfolio, day, noisy=True, lines=sterling)
        valuation = next_valuation(portfolio)
        valuation.exchange_rates = {"GBP": rate}
        valuation.bases = [basis.model_dump(mode="json") for basis in usual_bases(day).values()]
        run = company.calculated(save_valuation(people["actuary"], valuation))
        company.signed(run, people["actuary"], people["reviewer"], Proposal(reasons="The defaults."))


if __name__ == "__main__":
    main()
