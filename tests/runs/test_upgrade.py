"""Valuations that version 0.2.0 stored, once they name their data."""

import json
import lzma
import sqlite3
from contextlib import closing
from pathlib import Path

from pytest import approx

from tests.site.serving import fairvalue

STORED = Path(__file__).parents[1] / "released" / "0.2.0" / "database.sqlite3.xz"
RECALCULATE = """
import json
from django.core.management import call_command
from portfolios.runs.freezing import freeze
from portfolios.runs.models import Valuation
from portfolios.runs.selectors import is_out_of_date
from valuation.engine import value

def figures(result):
    sides = [side for side in (result.total, result.net_total) if side]
    return [figure for side in sides for figure in (side.undiscounted, side.discounted, side.margins["cea"].margin)]

call_command("migrate", verbosity=0)
runs = [each.runs.all().finished().first() for each in Valuation.objects.all()]
print(json.dumps([[is_out_of_date(run), figures(run.result), figures(value(freeze(run.valuation)))] for run in runs]))
"""
# Every line that has no net triangle is given one, which 0.2.0 ignored until it was chosen.
UNCHOSEN_NET = """
INSERT INTO books_dataversion (number, document, note, created_at, kind, notes, warnings, author_id, line_id)
SELECT number, document, note, created_at, 'net', notes, warnings, author_id, line_id FROM books_dataversion
WHERE kind = 'paid' AND line_id NOT IN (SELECT line_id FROM books_dataversion WHERE kind = 'net')
"""


def test_each_keeps_its_figures_and_its_last_run_is_current(tmp_path):
    (database := tmp_path / "fairvalue.sqlite3").write_bytes(lzma.decompress(STORED.read_bytes()))
    with closing(sqlite3.connect(database)) as connection, connection:
        assert connection.execute(UNCHOSEN_NET).rowcount
    done = fairvalue(tmp_path, "manage", "shell", "-c", RECALCULATE)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout.splitlines()[-1])
    assert len(found) >= 6
    for is_out_of_date, then, now in found:
        assert not is_out_of_date and now == approx(then)
