import re
import subprocess

import pytest

from fairvalue_site import environment
from tests.deployment.stack import ROOT, bare_environment

GOOD = {
    "SECRET_KEY": "0123456789abcdef" * 4,
    "SITE_URL": "https://fairvalue.example.com",
    "DATABASE_URL": "postgres://fairvalue:hush@127.0.0.1:1/fairvalue",
    "REDIS_URL": "redis://:hush@127.0.0.1:1/0",
}


def started(command, home, variables):
    options = {"env": bare_environment(home) | variables, "cwd": home, "text": True, "timeout": 120}
    return subprocess.run(command.split(), capture_output=True, **options)


def test_one_page_lists_every_variable_that_is_read():
    reads = re.compile(r'(?:\b(?:text|number|switch|getenv|environ\.get)\(\s*|environ\[)"([A-Z][A-Z_]+)"')
    sources = [path for package in ("fairvalue_site", "portfolios") for path in (ROOT / package).rglob("*.py")]
    read = {name for path in sources for name in reads.findall(path.read_text())}
    read |= set(re.findall(r"\$\{(\w+)", (ROOT / "docker-compose.yml").read_text()))
    assert set(re.findall(r"^\| `([A-Z_]+)`", (ROOT / "docs/settings.md").read_text(), re.MULTILINE)) == read


def test_djangos_deployment_check_is_clean_and_no_data_folder_is_made(tmp_path):
    variables = GOOD | {"FAIRVALUE_DATA_DIR": str(tmp_path / "data")}
    done = started("fairvalue manage check --deploy --fail-level DEBUG", tmp_path, variables)
    assert (done.returncode, done.stderr) == (0, "")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "command",
    [
        "fairvalue manage migrate",
        "gunicorn --config python:fairvalue_site.gunicorn --bind 127.0.0.1:0",
        "celery --app fairvalue_site.celery worker",
    ],
)
def test_a_start_without_a_secret_or_a_host_name_is_refused_in_words(command, tmp_path):
    done = started(command, tmp_path, GOOD | {"SECRET_KEY": "", "SITE_URL": ""})
    assert done.returncode == 1
    assert re.findall(r"^  (\w+):", done.stderr, re.MULTILINE) == ["SECRET_KEY", "SITE_URL"]
    assert "Traceback" not in done.stderr


def test_the_embedded_server_does_not_start_on_productions_database(tmp_path):
    done = started("fairvalue serve --demo --port 0", tmp_path, GOOD)
    assert done.returncode == 2
    assert "Unset DATABASE_URL" in done.stderr


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("SECRET_KEY", "hush", "at least 50"),
        ("SECRET_KEY", "ab" * 40, "random"),
        ("SITE_URL", "fairvalue.example.com", "must begin with https://"),
        ("SITE_URL", "http://fairvalue.example.com", "only for a trial"),
        ("SITE_URL", "https://*", "one host name"),
        ("SITE_URL", "https://example.com/fairvalue", "nothing after it"),
        ("DATABASE_URL", "mysql://user:hush@127.0.0.1/name", "must begin with postgres://"),
        ("DATABASE_URL", "postgres://user:hush/more@127.0.0.1/name", "write / as %2F"),
        ("REDIS_URL", "", "must be set too"),
    ],
)
def test_a_bad_setting_is_named_and_no_password_is_repeated(monkeypatch, name, value, words):
    for variable in (GOOD | {name: value}).items():
        monkeypatch.setenv(*variable)
    with pytest.raises(SystemExit, match=words) as refusal:
        environment.require_production_settings()
    assert name in str(refusal.value)
    assert "hush" not in str(refusal.value)


@pytest.mark.parametrize("value", ["soon", "0", "-1", "nan", "inf"])
def test_a_number_must_be_above_zero(monkeypatch, value):
    monkeypatch.setenv("RUN_LEASE_SECONDS", value)
    with pytest.raises(SystemExit, match="RUN_LEASE_SECONDS must be a number above zero"):
        environment.number("RUN_LEASE_SECONDS", 40)
