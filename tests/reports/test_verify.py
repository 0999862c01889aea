"""`fairvalue verify` on a pack from the site, as it is and after each kind of change."""

import json
import struct
import subprocess
import sys
import zipfile
from functools import partial

import pytest

from fairvalue_site.command.main import main
from portfolios.runs.valuations import save_valuation
from tests.reports.forging import edit, hash_again, list_again, seal_again
from tests.reports.reading import address, unzipped
from valuation.review.submission import Override


def rebook(submission, **changes):
    submission.update(changes)
    submission["bases"][0].update(changes)


@pytest.fixture
def files(signed, client_of):
    return unzipped(client_of("auditor").get(address(signed, "zip")).content)


@pytest.fixture
def verify(tmp_path, capsys):
    def verified(files, *more):
        with zipfile.ZipFile(tmp_path / "pack.zip", "w") as archive:
            for name, content in (*files.items(), *more):
                archive.writestr(name, content)
        return main(["verify", str(tmp_path / "pack.zip")]), capsys.readouterr().out

    return verified


def test_a_pack_verifies_without_django(people, valuation, calculated, submit_run, approve, client_of, tmp_path):
    valuation.simulations = 1000
    run = calculated(save_valuation(people["actuary"], valuation))
    signed = approve(submit_run(run, override=Override(amount=2e6, reason="Prudence.")))
    (tmp_path / "pack.zip").write_bytes(client_of("auditor").get(address(signed, "zip")).content)
    program = "import sys; sys.modules['django'] = None; from fairvalue_site.command.main import main; sys.exit(main())"
    done = subprocess.run(
        [sys.executable, "-c", program, "verify", tmp_path / "pack.zip"], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert f"Submission hash: {signed.hash}" in done.stdout
    assert "Integrity: holds\nRe-performance: holds\n" in done.stdout
    assert "Margin: 2,000,000 gross, an override of" in done.stdout


def test_any_changed_or_missing_file_is_named(files, verify):
    assert verify(files, ("uploads/", b""))[0] == 0
    for name in files:
        status, said = verify(files | {name: files[name][:-1]})
        assert status == 1 and "Integrity: FAILS" in said
        assert f"  {name} was changed" in said or f"  {name} cannot be read" in said
        status, said = verify({other: content for other, content in files.items() if other != name})
        assert status == 1 and f"  {name} is missing." in said


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_an_added_or_repeated_file_is_named(files, verify):
    status, said = verify(files, ("uploads/\x1b[2Jextra.csv", b"1"))
    assert status == 1 and "uploads/ [2Jextra.csv was added" in said and "Re-performance: holds" in said
    status, said = verify({"report.pdf": b"another"}, *files.items())
    assert status == 1 and "report.pdf is in the zip 2 times" in said


def test_a_file_changed_along_with_the_manifest_is_named(files, verify):
    files["report.pdf"] += b" "
    list_again(files)
    status, said = verify(files)
    assert status == 1 and "report.pdf was changed: it does not match its hash in the trail" in said


def test_a_result_changed_along_with_all_its_hashes_is_named_by_its_figure(files, verify, signed):
    edit(files, "result.json", lambda result: result["total"]["margins"]["cea"].update(margin=1234.5))
    hash_again(files)
    status, said = verify(files)
    assert status == 1 and "Integrity: holds\nRe-performance: FAILS" in said
    assert "result.json: total / margins / cea / margin is 1,234.5, but the inputs give" in said
    assert signed.hash not in said


def test_inputs_changed_along_with_all_their_hashes_fail(files, verify):
    edit(files, "input.json", lambda inputs: inputs.update(spread=0.0801))
    hash_again(files)
    status, said = verify(files)
    assert status == 1 and "total / margins / straw_man / margin is" in said and "more, which --all lists" in said


def test_a_booking_must_follow_from_the_result(files, verify):
    for change, fault in (
        ({"calculated": 1.0}, "It books 1.0 as the calculated margin"),
        ({"implied_percentile": 0.99}, "It books 0.99 as the implied percentile"),
        ({"label": "SST"}, "It calls the booked method “SST”"),
        ({"method": "guess"}, "no method “guess”"),
    ):
        forged = dict(files)
        edit(
            forged, "submission.json", partial(rebook, booking=json.loads(files["submission.json"])["booking"] | change)
        )
        hash_again(forged)
        status, said = verify(forged)
        assert status == 1 and "Integrity: holds" in said and fault in said


def test_a_movement_must_lead_to_the_booking(files, verify, signed):
    booking = signed.document.booking
    closing = {"label": "Closing", "best_estimate": booking.best_estimate, "margin": booking.amount}
    movement = {"opening_date": "2000-12-31", "opening": closing | {"margin": 1.0}, "steps": [], "closing": closing}
    edit(files, "submission.json", partial(rebook, movement=movement))
    hash_again(files)
    status, said = verify(files)
    assert status == 1 and "movement of the margin does not" in said and "movement of the best" not in said


def test_decisions_must_approve_this_submission(files, verify):
    for change, fault in (
        ({"submission_hash": "0" * 64}, "the decision by reviewer is not bound to this submission.json"),
        ({"verdict": "returned"}, "says that the submission was returned"),
        ({"by": "actuary"}, "approves their own submission"),
    ):
        forged = dict(files)
        edit(forged, "decisions.json", lambda decisions, change=change: decisions[0].update(change))
        seal_again(forged)
        status, said = verify(forged)
        assert status == 1 and fault in said and "too few approvals of this submission: 0 of 1" in said


def test_one_person_is_not_two_approvals(files, verify):
    edit(files, "submission.json", lambda submission: submission.update(approvals_needed=2))
    hash_again(files)
    edit(files, "decisions.json", lambda decisions: decisions.append(decisions[0]))
    seal_again(files)
    assert "too few approvals of this submission: 1 of 2" in verify(files)[1]


def test_a_broken_trail_is_named(files, verify):
    for change, fault in (
        (lambda trail: trail[1].update(by="nobody"), "entry 2 was changed"),
        (lambda trail: trail.pop(1), "entry 2 was removed"),
        (list.pop, "does not end with the making of this pack"),
        (list.clear, "does not end with the making of this pack"),
    ):
        forged = dict(files)
        edit(forged, "trail.json", change)
        list_again(forged)
        status, said = verify(forged)
        assert status == 1 and "trail.json is broken" in said and fault in said


def test_another_engine_version_is_an_outcome_of_its_own(files, verify):
    edit(files, "result.json", lambda result: result.update(engine_version="0.0.1"))
    hash_again(files)
    status, said = verify(files)
    assert status == 1 and "Integrity: holds\nRe-performance: OTHER ENGINE VERSION" in said
    assert "Verify it with Fairvalue 0.0.1" in said and "This engine gives the same figures" in said


def test_a_file_that_is_no_pack_exits_2(tmp_path, verify, capsys):
    (tmp_path / "text.zip").write_text("Not a zip.")
    for path, why in ((tmp_path / "text.zip", "not a zip"), (tmp_path / "absent", "No such file"), (tmp_path, "dir")):
        assert main(["verify", str(path)]) == 2
        assert why in capsys.readouterr().err
    assert verify({"notes.txt": b"1"}) == (2, "")


def test_a_zip_that_unpacks_to_a_huge_size_is_refused_unread(tmp_path, verify, capsys):
    verify({"submission.json": b"0"})
    content = bytearray((tmp_path / "pack.zip").read_bytes())
    struct.pack_into("<I", content, content.index(b"PK\x01\x02") + 24, 4_000_000_000)  # The size when unpacked.
    (tmp_path / "pack.zip").write_bytes(content)
    assert main(["verify", str(tmp_path / "pack.zip")]) == 2
    assert "at most 900 MB" in capsys.readouterr().err
