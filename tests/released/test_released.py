"""Each folder here holds what a release stored and offered. None of it is ever made again or edited."""

import json
import lzma
import zipfile
from pathlib import Path

import pytest

from tests.released.surface import broken, surface
from tests.site.serving import fairvalue
from valuation.contracts.engine import ContractInputs, ContractResult
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.verifying.verification import verify
from valuation.version import ENGINE_VERSION

HERE = Path(__file__).parent
RELEASES = sorted(each.parent for each in HERE.glob("*/surface.json"))
PACKS = sorted(HERE.glob("*/pack-*.zip"))
OPEN_ALL = """
import json
from django.core.management import call_command
from tests.released.holdings import holdings

call_command("migrate", verbosity=0)
call_command("check_trail")
print(json.dumps(holdings()))
"""


def named(path):
    return str(path.relative_to(HERE))


def test_this_version_is_kept():
    assert HERE / ENGINE_VERSION in RELEASES and PACKS


@pytest.mark.parametrize("release", RELEASES, ids=named)
def test_no_public_name_is_dropped(release, tmp_path):
    assert broken(json.loads((release / "surface.json").read_text()), surface(tmp_path)) == []


def test_a_dropped_name_or_a_new_demand_is_a_break_and_an_addition_is_none():
    released = {"options": ["--rate"], "needs: f": ["x"]}
    assert broken(released, {"options": ["--rate", "--new"], "needs: f": [], "more": ["y"]}) == []
    assert broken(released, {"needs: f": ["x", "y"]}) == ["needs: f: y", "options: --rate"]


@pytest.mark.parametrize("release", RELEASES, ids=named)
def test_its_database_opens_whole(release, tmp_path):
    (folder := tmp_path / "data").mkdir()
    (folder / "fairvalue.sqlite3").write_bytes(lzma.decompress((release / "database.sqlite3.xz").read_bytes()))
    done = fairvalue(folder, "manage", "shell", "-c", OPEN_ALL, PYTHONPATH=str(HERE.parents[1]))
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout.splitlines()[-1]) == json.loads((release / "holdings.json").read_text())


@pytest.mark.parametrize("pack", PACKS, ids=named)
def test_its_pack_is_intact_and_gives_the_same_figures(pack):
    with pack.open("rb") as file:
        found = verify(file)
    assert found.integrity.outcome == "holds", found.integrity.remarks
    assert found.holds or found.reperformance.remarks[1:] == ["This engine gives the same figures."]


@pytest.mark.parametrize("pack", PACKS, ids=named)
def test_its_run_documents_lose_nothing(pack):
    with zipfile.ZipFile(pack) as opened:
        stored = [json.loads(opened.read(name)) for name in ("input.json", "result.json")]
    kinds = (ContractInputs, ContractResult) if "terms" in stored[0] else (Inputs, Result)
    for kind, document in zip(kinds, stored, strict=True):
        assert_holds(kind.model_validate(document).model_dump(mode="json"), document)


def assert_holds(now, then):
    """A later version may add keys."""
    if isinstance(then, dict):
        for key in then:
            assert_holds(now[key], then[key])
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair)
    else:
        assert now == then
