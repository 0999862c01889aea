import hashlib
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.management import call_command
from django.db import connection, transaction

from portfolios.accounts import services as accounts
from portfolios.assumptions.services import create_assumption, revise_assumption
from portfolios.audit import trail
from portfolios.audit.changes import differences
from portfolios.audit.models import Entry
from portfolios.books import services as books
from portfolios.books.models import Line
from portfolios.books.versions import save_data
from portfolios.runs.correlations import pair_key
from portfolios.runs.forms.basis import BasisForm
from portfolios.runs.methods import add_method, lead_with
from portfolios.runs.services import cancel_run, freeze_run
from portfolios.runs.valuations import save_choices, save_valuation
from portfolios.runs.work.endings import end_run
from tests.imports.conftest import PAID, Importing, text_of
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.reserving.sources import TypedPayments
from valuation.review.chain import first_break

PASSWORD = "a long test phrase"


def told(entries):
    return [(entry.action, entry.before, entry.after) for entry in entries]


def test_portfolios_members_and_lines(people, written):
    actor, other = people["actuary"], people["reviewer"]
    settings = {"name": "Marine", "currency": "USD", "unit": 1, "decimals": None}
    hull = {"name": "Hull", "business_class": "Property", "source": "triangle"}
    with written() as entries:
        portfolio = books.create_portfolio(actor, **settings)
        line = books.create_line(actor, portfolio, **hull)
        for _ in range(2):
            books.change_portfolio(actor, portfolio, **settings | {"currency": "EUR"})
            books.change_line(actor, line, **hull | {"name": "Cargo"})
            books.set_line_archived(actor, line, True)
            books.set_portfolio_archived(actor, portfolio, True)
            books.set_member(actor, portfolio, other, "auditor")
            lead_with(actor, portfolio, ["cea"])
        books.set_member(actor, portfolio, other, "reviewer")
        books.remove_member(actor, portfolio, other)
    assert told(entries) == [
        ("portfolio.created", None, settings),
        ("member.added", {}, {"role": "actuary"}),
        ("line.created", None, hull),
        ("portfolio.changed", {"currency": "USD"}, {"currency": "EUR"}),
        ("line.changed", {"name": "Hull"}, {"name": "Cargo"}),
        ("line.archived", {"archived": False}, {"archived": True}),
        ("portfolio.archived", {"archived": False}, {"archived": True}),
        ("member.added", {}, {"role": "auditor"}),
        ("portfolio.leading_methods_chosen", {"leading": []}, {"leading": ["cea"]}),
        ("member.changed", {"role": "auditor"}, {"role": "reviewer"}),
        ("member.removed", {"role": "reviewer"}, {}),
    ]
    assert {(entry.by, entry.portfolio) for entry in entries} == {("actuary", portfolio.pk)}


def test_users_and_never_their_passwords(written, client):
    with written() as entries:
        boss = accounts.create_first_administrator("boss", PASSWORD)
        user = accounts.create_user("pricing", PASSWORD, actor=boss)
        for _ in range(2):
            accounts.update_user(boss, user, creates_portfolios=True, email="")
        accounts.set_password(boss, user, PASSWORD)
        for _ in range(5):
            client.post("/sign-in/", {"username": "pricing", "password": "wrong"})
        accounts.unlock(boss, user)
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        new = dict.fromkeys(["new_password1", "new_password2"], PASSWORD + " more")
        client.post("/password/", {"old_password": PASSWORD, **new})
        call_command("createsuperuser", username="shell", email="", interactive=False, verbosity=0)
    assert [(entry.action, entry.by, entry.subject) for entry in entries] == [
        ("user.created", "", "boss"),
        ("user.created", "boss", "pricing"),
        ("user.changed", "boss", "pricing"),
        ("user.password_set", "boss", "pricing"),
        ("user.unlocked", "boss", "pricing"),
        ("user.password_set", "pricing", "pricing"),
        ("user.created", "", "shell"),
    ]
    assert entries[2].after == {"creates_portfolios": True}
    everything = str([entry.as_json() for entry in entries])
    assert PASSWORD not in everything and "md5$" not in everything


def test_versions_are_held_by_number_total_and_hash(people, line, client_of, written):
    actor = people["actuary"]
    with written() as entries:
        curve = create_assumption(actor, "curve", "Gilts", Curve(terms=(1, 2), rates=(0.01, 0.02)))
        revise_assumption(actor, curve.assumption, Curve(terms=(1, 2), rates=(0.01, 0.03)), based_on=1)
        save_data(actor, line, TypedPayments(amounts=(60, 40)), based_on=0)
        save_data(actor, line, TypedPayments(amounts=(60, 50)), based_on=1)
        Importing(client_of("actuary"), f"/lines/{line.pk}/import/", text_of(PAID)).save()
    created, revised, first, second, imported = entries
    assert (created.action, revised.action, revised.portfolio) == ("assumption.created", "assumption.revised", None)
    assert revised.before == created.after and revised.after["hash"] != created.after["hash"]
    assert (second.before, second.before["total"], second.after["total"]) == (first.after, 100, 110)
    assert imported.after["latest_diagonal"] == 1750 + 1700 + 1200
    assert imported.after["file_hash"] == hashlib.sha256(text_of(PAID).encode()).hexdigest()


def test_a_valuation_s_choices_are_held_by_what_differed(people, valuation, line, written):
    actor = people["actuary"]
    assert [entry.action for entry in Entry.objects.all()][-2:] == ["valuation.created", "valuation.data_named"]
    motor = valuation.portfolio.lines.create(name="Motor", business_class="Motor")
    with written() as entries:
        valuation.timing, valuation.correlations = "end", {pair_key(line, motor): 0.25}
        save_valuation(actor, valuation)
        save_choices(actor, valuation, line, 0, variation=0.1)
        save_choices(actor, valuation, line, 1, variation=0.1)
        add_method(actor, valuation, valuation.every_method()["cea"].changed(title="Ours"))
    assert told(entries[:3]) == [
        ("basis.changed", {"timing": "mid"}, {"timing": "end"}),
        ("correlation.changed", {"correlations": {}}, {"correlations": {"Employers' liability with Motor": 0.25}}),
        ("choices.changed", {"variation": None}, {"variation": 0.1}),
    ]
    assert [(entry.action, entry.after["title"]) for entry in entries[3:]] == [("method.added", "Ours")]


def test_the_basis_saved_as_it_was_shown_writes_nothing(valuation, client_of, written):
    shown = {name: value for name, value in BasisForm(None, valuation).shown().items() if value is not None}
    with written() as entries:
        response = client_of("actuary").post(f"/valuations/{valuation.pk}/", shown)
    assert (response.status_code, told(entries)) == (302, [])


def test_runs_are_recorded_as_they_begin_and_as_they_end_once(people, valuation, calculated, written):
    actor = people["actuary"]
    with written() as entries:
        run = calculated(valuation)
        cancel_run(actor, run)
        cancel_run(actor, freeze_run(actor, valuation))
        end_run(freeze_run(actor, valuation).pk, "failed", error="No factor.")
    assert [(entry.action, entry.by) for entry in entries] == [
        ("run.requested", "actuary"),
        ("run.finished", ""),
        ("run.requested", "actuary"),
        ("run.cancelled", "actuary"),
        ("run.requested", "actuary"),
        ("run.failed", ""),
    ]
    assert entries[0].after["input_hash"] == hashlib.sha256(run.input_json.encode()).hexdigest()
    assert entries[1].after["result_hash"] == hashlib.sha256(run.result_json.encode()).hexdigest()
    assert entries[5].after["error"] == "No factor."


def test_a_long_list_is_held_by_the_places_that_differed():
    assert differences({"factors": [1] * 20}, {"factors": [1, 2] + [1] * 18}) == (
        {"factors": {"2": 1}},
        {"factors": {"2": 2}},
    )


def test_a_change_that_is_rolled_back_leaves_no_entry(written):
    boss = accounts.create_first_administrator("boss", PASSWORD)
    with written() as entries, pytest.raises(InputError, match="only administrator"):
        accounts.update_user(boss, boss, is_superuser=False)
    assert entries == []


def test_an_entry_needs_a_transaction(transactional_db):
    with pytest.raises(transaction.TransactionManagementError):
        trail.record(None, "line.created", "Motor")


def test_writers_at_one_moment_make_one_chain(transactional_db, people, portfolio):
    actor, start = people["actuary"], Barrier(3)
    marine = books.create_portfolio(actor, name="Marine", currency="USD")

    def add_lines(to):
        for number in range(15):
            line = books.create_line(actor, to, name=f"Line {number}", business_class="Motor", source="cash_flows")
            save_data(actor, Line.objects.get(pk=line.pk), TypedPayments(amounts=(number,)), based_on=0)

    def set_roles():
        for role in ["reviewer", "auditor"] * 8:
            books.set_member(actor, marine, people["outsider"], role)

    def in_a_thread(work):
        start.wait()
        try:
            work()
        finally:
            connection.close()

    count = Entry.objects.count()
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(in_a_thread, [lambda: add_lines(portfolio), lambda: add_lines(marine), set_roles]))
    assert Entry.objects.count() == count + 30 + 30 + 16
    assert first_break(trail.entries_for(portfolio)) is first_break(trail.entries_for(marine)) is None
    call_command("check_trail")


def test_a_portfolio_s_entries_until_a_moment(portfolio, run):
    entries = trail.entries_for(portfolio)
    assert [entry["place"] for entry in entries] == [1, 2, 3, 4, 5]
    assert trail.entries_for(portfolio, until=Entry.objects.get(action="run.requested").at) == entries[:4]
