"""What version 0.2.0 signed is shown on today's pages, and today's runs are compared with it."""

import lzma
from pathlib import Path

from tests.site.serving import fairvalue

ROOT = Path(__file__).parents[2]
OPEN_ALL = """
from django.core.management import call_command
from django.test import Client
from portfolios.review.models import Submission

call_command("migrate", verbosity=0)
for submission in Submission.objects.filter(run__contract=None):
    client = Client(HTTP_HOST="localhost")
    client.force_login(submission.submitted_by, backend="django.contrib.auth.backends.ModelBackend")
    closing = f"{submission.document.booking.amount:,.{submission.document.decimals}f}"
    assert closing in client.get(submission.get_absolute_url()).text
    for place in (f"/submissions/{submission.pk}", f"/runs/{submission.run_id}"):
        change = client.get(f"{place}/change/?amounts=full").text
        assert (closing in change) == bool(submission.document.movement) and "Unexplained" not in change
        assert client.get(f"{place}/expected/").status_code == 200
    print("opened", bool(submission.document.movement))
"""


def test_its_submissions_open_with_their_analysis_of_change(tmp_path):
    (folder := tmp_path / "data").mkdir()
    stored = ROOT / "tests/released/0.2.0/database.sqlite3.xz"
    (folder / "fairvalue.sqlite3").write_bytes(lzma.decompress(stored.read_bytes()))
    done = fairvalue(folder, "manage", "shell", "-c", OPEN_ALL)
    assert done.returncode == 0, done.stderr
    assert "opened True" in done.stdout
