"""Valuations that version 0.2.0 stored, once they name their data."""

import json
import lzma
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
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


def upgraded(folder, stored, script, since=""):
    """What the script prints last, as JSON."""
    (database := folder / "fairvalue.sqlite3").write_bytes(lzma.decompress(stored.read_bytes()))
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript(since)
    done = fairvalue(folder, "manage", "shell", "-c", script)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


def test_an_old_date_keeps_its_figures_and_its_run_and_a_later_one_takes_the_newest(tmp_path):
    is_out_of_date, then, now, named = upgraded(tmp_path, STORED, RECALCULATE, SINCE)
    assert not is_out_of_date and now == approx(then)
    assert named.pop("Added") == {"paid": 9} and [each["paid"] for each in named.values()].count(9) == 1


# Version 0.2.0 made and calculated four portfolios at 31 March 2023. Each has a line "Motor" that has paid 20, 400 and
# 440 at 3, 15 and 27 months, for 2021 to 2023. So 2022 has 40 to pay, and the whole of 2023 will cost 440.
INSIDE_THE_YEAR = Path(__file__).with_name("inside-the-year-0.2.0.sqlite3.xz")
IN_MARCH_AND_JUNE = """
import json
from datetime import date
from django.core.management import call_command
from portfolios.runs.freezing import freeze
from portfolios.runs.models import Valuation
from portfolios.runs.named_data import valued_lines
from portfolios.runs.next_quarter import next_valuation
from portfolios.runs.problems import problems
from portfolios.runs.selectors import is_out_of_date
from valuation.engine import value

call_command("migrate", verbosity=0)
found = {}
for march in Valuation.objects.all():
    run, faults = march.runs.get(), [problem.text for problem in problems(march)]
    june = valued_lines(next_valuation(march.portfolio, date(2023, 6, 30)))[0].choices
    found[march.portfolio.name] = {
        "stored": run.result.total.undiscounted,
        "is_out_of_date": is_out_of_date(run),
        "now": faults or value(freeze(march)).total.undiscounted,
        "carried": [june.has_typed_share, list(june.selections.origins)],
    }
print(json.dumps(found))
"""


@pytest.fixture(scope="module")
def march(tmp_path_factory):
    return upgraded(tmp_path_factory.mktemp("march"), INSIDE_THE_YEAR, IN_MARCH_AND_JUNE)


def test_a_valuation_inside_the_year_now_takes_the_earned_share(march):
    found = march["Inside the year"]
    assert found["is_out_of_date"]
    assert (found["stored"], found["now"]) == approx((40 + 440 - 20, 40 + 0.25 * 440 - 20))


def test_a_typed_earned_share_holds_for_its_own_date_alone(march):
    found = march["Typed share"]
    assert found["now"] == approx(40 + 0.3 * 440 - 20) and found["carried"] == [False, []]


def test_only_a_whole_origins_manual_ultimate_is_carried(march):
    """They are 450 for 2022 and 120 for 2023."""
    found = march["Manual ultimate"]
    assert found["now"] == approx(450 - 400 + 120 - 20) and found["carried"] == [False, ["2022"]]


def test_lines_that_end_at_different_dates_are_no_longer_added(march):
    found = march["Different dates"]
    [problem] = found["now"]
    assert found["is_out_of_date"] and "“Marine” ends at 31 December 2022, and “Motor” at 31 March 2023" in problem
