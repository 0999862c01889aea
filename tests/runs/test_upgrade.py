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
from portfolios.runs.named_data import valued_lines
from portfolios.runs.selectors import is_out_of_date
from valuation.engine import value

def figures(result):
    sides = [side for side in (result.total, result.net_total) if side]
    return [figure for side in sides for figure in (side.undiscounted, side.discounted, side.margins["cea"].margin)]

call_command("migrate", verbosity=0)
later, old = Valuation.objects.all()
run = old.runs.all().finished().first()
named = {each.line.name: {kind: data.number for kind, data in each.data().items()} for each in valued_lines(later)}
print(json.dumps([is_out_of_date(run), figures(run.result), figures(value(freeze(old))), named]))
"""
COLUMNS = "number, document, note, created_at, kind, notes, warnings, author_id, line_id"
PAID = "FROM books_dataversion WHERE id = (SELECT max(id) FROM books_dataversion WHERE kind = 'paid' AND number < 9)"
# A net triangle that was never chosen. Then a year later: other data, another class and unit, a line and a valuation.
SINCE = f"""
INSERT INTO books_dataversion ({COLUMNS})
SELECT 8, document, note, created_at, 'net', notes, warnings, author_id, line_id {PAID};
INSERT INTO books_dataversion ({COLUMNS})
SELECT 9, json_set(document, '$.as_at', '2099-12-31'), note, '2100-01-01', kind, notes, warnings, author_id, line_id
{PAID};
UPDATE books_line SET business_class = 'Another';
UPDATE books_portfolio SET unit = 1000000;
INSERT INTO books_line (id, name, business_class, source, archived, incurred_left_out, portfolio_id)
SELECT 99, 'Added', 'Motor', 'triangle', 0, 0, portfolio_id FROM runs_valuation;
INSERT INTO books_dataversion ({COLUMNS})
SELECT 9, json_set(document, '$.as_at', '2099-12-31'), note, '2100-01-01', kind, notes, warnings, author_id, 99 {PAID};
CREATE TEMPORARY TABLE later AS SELECT * FROM runs_valuation;
UPDATE later SET id = 99, date = '2099-12-31';
INSERT INTO runs_valuation SELECT * FROM later;
"""


def test_an_old_date_keeps_its_figures_and_its_run_and_a_later_one_takes_the_newest(tmp_path):
    (database := tmp_path / "fairvalue.sqlite3").write_bytes(lzma.decompress(STORED.read_bytes()))
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript(SINCE)
    done = fairvalue(tmp_path, "manage", "shell", "-c", RECALCULATE)
    assert done.returncode == 0, done.stderr
    is_out_of_date, then, now, named = json.loads(done.stdout.splitlines()[-1])
    assert not is_out_of_date and now == approx(then)
    assert named.pop("Added") == {"paid": 9} and [each["paid"] for each in named.values()].count(9) == 1
