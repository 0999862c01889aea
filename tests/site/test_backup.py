"""The tests' own database is backed up, and restored by the real command into installations of their own."""

import gzip
import hashlib
import io
import json
import random
import subprocess
from threading import Thread

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from fairvalue_site.backup import archive
from fairvalue_site.backup.saving import back_up
from fairvalue_site.command.main import main
from portfolios.accounts.models import User
from portfolios.books.models import Portfolio
from portfolios.reports.models import Report
from portfolios.review.proposals import ContractProposal
from portfolios.review.submitting import submit
from portfolios.runs.services import freeze_run
from portfolios.uploads.models import Upload
from tests.accounts.passwords import PASSWORD
from tests.deployment.services import free_port, postgres
from tests.site.serving import _launch

pytestmark = pytest.mark.django_db(transaction=True)

UPLOAD = random.Random(1).randbytes(1009) * 9000

AFTERWARDS = """
import hashlib, json, pathlib
from django.conf import settings
from django.core.management import call_command
from django.test import Client
from portfolios.runs.selectors import is_out_of_date
from portfolios.runs.work.computing import compute

settings.PASSWORD_HASHERS += ["django.contrib.auth.hashers.MD5PasswordHasher"]
call_command("check_trail")
client, actuary = Client(headers={"host": "localhost"}), User.objects.get(username="actuary")
client.post("/sign-in/", {"username": "actuary", "password": %r})
for signed in Submission.objects.all():
    pathlib.Path(f"{signed.number}.zip").write_bytes(client.get(f"/submissions/{signed.pk}/report.zip").content)
compute(Run.objects.get(state="waiting").pk)
upload = Upload.objects.get(name="large")
print(json.dumps({
    "runs": [[run.state, run.result_hash, is_out_of_date(run)] for run in Run.objects.all()],
    "upload": [hashlib.sha256(upload.content).hexdigest(), upload.uploaded_at.isoformat()],
    "next portfolio": Portfolio.objects.create(name="New", currency="GBP").pk,
}))
call_command("check_trail", stdout=open("checked", "w"))
"""


def manage(folder, *arguments, given=b"", **variables):
    launch = _launch(folder, ["manage", *arguments], **{"DATABASE_URL": "", "REDIS_URL": ""} | variables)
    done = subprocess.run(**launch | {"text": False}, input=given, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


def backed_up():
    back_up(file := io.BytesIO())
    return file.getvalue()


def tables_in(backup):
    return gzip.decompress(backup).split(b"\n", 2)[2]


def edited(backup, old, new):
    plain = gzip.decompress(backup)
    assert old in plain
    return gzip.compress(plain.replace(old, new, 1))


@pytest.fixture(params=["sqlite", "postgresql"])
def variables(request):
    """Of an empty installation. Nothing here sends to the broker."""
    if request.param == "sqlite":
        yield {}
        return
    with postgres() as server:
        others = {"SITE_URL": "http://localhost", "REDIS_URL": f"redis://127.0.0.1:{free_port()}"}
        yield others | {"DATABASE_URL": server.url, "SECRET_KEY": server.password * 2}


@pytest.fixture
def restore(tmp_path):
    def restored(backup, *options):
        (tmp_path / "given").write_bytes(backup)
        call_command("restore", tmp_path / "given", *options)

    return restored


def test_an_installation_moves_whole(
    variables, tmp_path, people, signed, valuation, calculated, submit_run, approve, client_of
):
    actuary, folder = people["actuary"], tmp_path / "data"
    later = approve(submit_run(calculated(valuation), supersede_reason="Calculated again."))
    pack = client_of("actuary").get(f"/submissions/{signed.pk}/report.zip").content
    freeze_run(actuary, valuation)
    actuary.set_password(PASSWORD)
    actuary.save()
    upload = Upload.objects.create(name="large", size=len(UPLOAD), uploaded_by=actuary, content=UPLOAD)
    deleted = Portfolio.objects.create(name="Deleted", currency="GBP").pk
    Portfolio.objects.filter(pk=deleted).delete()
    assert len(UPLOAD) > archive.PIECE and not Report.objects.filter(submission=later).exists()

    backup = backed_up()
    manage(folder, "restore", "-", given=backup, **variables)
    printed = manage(folder, "shell", "-c", AFTERWARDS % PASSWORD, **variables)
    assert json.loads(printed.splitlines()[-1]) == {
        "runs": [["finished", signed.run.result_hash, False]] * 3,
        "upload": [hashlib.sha256(UPLOAD).hexdigest(), upload.uploaded_at.isoformat()],
        "next portfolio": deleted + 1,
    }
    assert (tmp_path / "1.zip").read_bytes() == pack
    assert [main(["verify", str(tmp_path / name)]) for name in ("1.zip", "2.zip")] == [0, 0]

    manage(folder, "restore", "-", "--replace", given=backup, **variables)
    assert tables_in(manage(folder, "backup", "-", **variables)) == tables_in(backup)


def test_a_signed_contract_is_restored(people, contract_run, approve, client_of, restore, tmp_path):
    signed = approve(submit(people["actuary"], contract_run, ContractProposal(reasons="As priced.")))
    restore(backed_up(), "--replace")
    call_command("check_trail")
    (tmp_path / "pack.zip").write_bytes(client_of("auditor").get(f"/submissions/{signed.pk}/report.zip").content)
    assert main(["verify", str(tmp_path / "pack.zip")]) == 0


def test_an_earlier_releases_backup_is_migrated(people, restore):
    """django-axes has a history of migrations, with columns and tables added along the way."""
    call_command("migrate", "axes", "0002", verbosity=0)
    try:
        backup = backed_up()
    finally:
        call_command("migrate", verbosity=0)
    assert b"axes_accessfailurelog" not in tables_in(backup)
    User.objects.create_user("later")
    restore(backup, "--replace")
    assert set(User.objects.values_list("username", flat=True)) == set(people)
    assert "axes_accessfailurelog" in connection.introspection.table_names()
    call_command("migrate", check_unapplied=True)
    call_command("check_trail")


def test_a_refused_restore_changes_nothing(run, restore):
    backup = backed_up()
    User.objects.create_user("later")
    before = tables_in(backed_up())
    with pytest.raises(CommandError, match=r"already holds users.*--replace"):
        restore(backup)
    flipped = bytearray(backup)
    flipped[len(backup) // 2] ^= 1
    for given, words in [
        (b"", "not a Fairvalue backup"),
        (b"SQLite format 3", "not a Fairvalue backup"),
        (backup[:-4], "damaged or cut off"),
        (flipped, "damaged or cut off"),
        (edited(backup, b"format 1", b"format 2"), "later release"),
        (edited(backup, b'"migrations":[', b'"migrations":[["runs","9999_new"],'), r"later release.*runs\.9999_new"),
        (edited(backup, b'"first_name"', b'"forename"'), "accounts_user is not as"),
    ]:
        with pytest.raises(CommandError, match=f"{words}.*Nothing was changed"):
            restore(given, "--replace")
    assert tables_in(backed_up()) == before
    call_command("check_trail")


def test_a_backup_is_of_one_moment_and_holds_up_no_writer(people):
    def add_user():
        User.objects.create_user("meanwhile")
        connection.close()

    class Interrupted(io.BytesIO):
        def write(self, piece):
            if not self.tell():
                (writer := Thread(target=add_user)).start()
                writer.join()
            return super().write(piece)

    back_up(file := Interrupted())
    assert b"meanwhile" not in tables_in(file.getvalue())
    assert b"meanwhile" in tables_in(backed_up())


def test_the_file_is_private_and_replaces_only_a_backup(tmp_path, client_of):
    session = client_of("actuary").session.session_key
    for _ in range(2):
        call_command("backup", path := tmp_path / "backup")
    assert path.stat().st_mode & 0o777 == 0o600
    assert session.encode() not in tables_in(path.read_bytes())
    (notes := tmp_path / "notes").write_text("Mine")
    for name, words in [(notes, "is not a backup"), (tmp_path, "is not a backup"), (tmp_path / "no/b", "No such file")]:
        with pytest.raises(CommandError, match=words):
            call_command("backup", name)
    assert sorted(tmp_path.iterdir()) == [path, notes]


def test_a_failed_backup_leaves_the_last_one(tmp_path):
    call_command("backup", path := tmp_path / "backup")
    last = path.read_bytes()
    with pytest.raises(AssertionError, match="database is empty"):
        manage(tmp_path / "data", "backup", path)
    assert path.read_bytes() == last
    assert sorted(tmp_path.iterdir()) == [path, tmp_path / "data"]
