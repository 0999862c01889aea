"""The manual's examples. The API's script needs a server, and is run with the API's tests."""

import re
import shlex
from pathlib import Path

import pytest
from django.core.management import get_commands

from fairvalue_site.command.main import main
from tests.curve_files import eiopa
from tests.docs.manual import PAGES, fences, spans
from tests.examples import published_text

WITHOUT_A_SERVER = re.compile(r"fairvalue (read|value|curve|contract) ")
PLACEHOLDER = re.compile(r"\b(FILE|PACK)\b|\[")


def code_of(page):
    lines = [line for fence in fences(page) for line in fence.content.replace("\\\n", " ").splitlines()]
    return lines + [span.content for span in spans(page) if span.type == "code_inline"]


def examples(language):
    return [
        pytest.param(fence.content, id=f"{page.name}:{fence.map[0] + 1}")
        for page in PAGES
        for fence in fences(page)
        if fence.info == language
    ]


def commands():
    """Each with the first TOML example of its page, which stands for any such file that it names."""
    for page in PAGES:
        terms = next((fence.content for fence in fences(page) if fence.info == "toml"), "")
        for line in (line.replace("[--json]", "--json") for line in code_of(page)):
            if WITHOUT_A_SERVER.match(line) and not PLACEHOLDER.search(line):
                yield pytest.param(shlex.split(line, comments=True)[1:], terms, id=f"{page.name}: {line}")


@pytest.fixture(autouse=True)
def files_that_the_manual_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("paid.csv").write_text(published_text("taylor-ashe"))
    Path("liquid.csv").write_text("term,rate\n1,2.1%\n5,2.5%\n10,2.9%\n20,3.2%\n")
    Path("eiopa.xlsx").write_bytes(eiopa())


@pytest.mark.parametrize(("words", "terms"), list(commands()))
def test_a_command_gives_an_answer(words, terms, capsys):
    for name in (word for word in words if word.endswith(".toml")):
        Path(name).write_text(terms, encoding="utf-8")
    assert main(words) == 0
    assert re.search(r"\d", capsys.readouterr().out)


@pytest.mark.parametrize("code", examples("python"))
def test_a_python_example_prints_a_figure(code, capsys):
    exec(code, {})
    assert re.search(r"\d", capsys.readouterr().out)


@pytest.mark.parametrize("terms", examples("toml"))
def test_a_contract_is_valued(terms):
    Path("terms.toml").write_text(terms, encoding="utf-8")
    assert main(["contract", "terms.toml"]) == 0


def test_every_management_command_exists():
    code = "\n".join(line for page in PAGES for line in code_of(page))
    named = set(re.findall(r"fairvalue manage ([a-z_]+)", code))
    assert named and named <= set(get_commands())


def test_every_option_on_the_commands_page_exists(capsys):
    text = next(page for page in PAGES if page.name == "command.md").read_text(encoding="utf-8")
    for name in set(re.findall(r"^fairvalue (\w+)", text, re.MULTILINE)) - {"manage"}:
        with pytest.raises(SystemExit):
            main([name, "--help"])
    option = re.compile(r"--[a-z][a-z-]+")
    assert set(option.findall(text)) - set(option.findall(capsys.readouterr().out)) == set()
